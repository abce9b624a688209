import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { launchChromium } from '../support/browser';
import { fileTask, project } from '../support/repo';
import { running } from '../support/session';

const HOSTILE = '</title></script><img src=x onerror="document.title=1">"\'';

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

async function open(repo) {
  const page = await browser.newPage({ offline: true });
  const trouble = [];
  page.on('request', (request) => request.isNavigationRequest() || trouble.push(request.url()));
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('console', (message) => trouble.push(message.text()));
  await page.goto(pathToFileURL(repo.must('report')).href);
  return { page, trouble, shown: () => page.locator('details:not([hidden]) > summary > code').allTextContents() };
}

function afterANight() {
  const repo = project({
    tasks: [
      'store',
      fileTask('constructor', { title: HOSTILE, category: HOSTILE, body: HOSTILE, after: ['store'] }),
      fileTask('mail', { category: 'ops' }),
    ],
  });
  const session = running(repo);
  session.build('store');
  repo.must('block', 'mail', '--reason', `Needs a key ${HOSTILE}`);
  session.end();
  return repo;
}

it('starts with what needs a person, works offline, and keeps task text as text', async () => {
  const repo = afterANight();
  const { page, trouble } = await open(repo);

  expect(await page.locator('h2').allTextContents()).toEqual([
    'Needs a person',
    'Progress',
    'Dependencies',
    'Timeline',
    'Cost',
    'Tasks and their proof',
  ]);
  expect(await page.locator('section').first().innerText()).toContain(`Needs a key ${HOSTILE}`);
  expect(await page.locator('#task-constructor .title').textContent()).toBe(HOSTILE);
  expect(
    await Promise.all(
      ['img', '.graph a', '.graph polyline', '.lane a'].map((selector) => page.locator(selector).count()),
    ),
  ).toEqual([0, 3, 1, 1]);
  expect([trouble, repo.dirty()]).toEqual([[], '']);
});

it('is searched, filtered and opened by keyboard, in light and dark', async () => {
  const { page, shown } = await open(afterANight());
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await page.keyboard.type('/make sto');
  expect(await shown()).toEqual(['store']);
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  expect(await page.locator('#task-store').innerText()).toMatch(/test -f store.txt\s+passed\s+0/);

  await page.fill('#search', '');
  await page.selectOption('#status', 'blocked');
  expect(await shown()).toEqual(['mail']);
  await page.click('.graph a.todo');
  expect(await page.locator('#task-constructor pre').isVisible()).toBe(true);

  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background()).not.toBe(light);
  await page.press('#theme', 'Enter');
  expect(await background()).toBe(light);
});

it('stays usable with 2,000 tasks in one chain', async () => {
  const tasks = Array.from({ length: 2000 }, (_, at) =>
    fileTask(`t${at}`, { after: at > 0 ? [`t${at - 1}`] : [], status: at < 900 ? 'done' : 'todo' }),
  );
  const { page, trouble, shown } = await open(project({ tasks }));
  await page.fill('#search', 't1999.txt');

  expect([await shown(), await page.locator('.graph a[href="#task-t900"]').count(), trouble]).toEqual([
    ['t1999'],
    1,
    [],
  ]);
});
