import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { startScripts } from '../knowledge/detect/start-scripts';
import { describeRules, evaluatorRules, GET_PLAYWRIGHT } from '../knowledge/permissions';
import { SCRATCH_FOLDER } from '../plan/evidence';
import { inWorktree, type Project, SETUP_SCRIPT } from '../plan/project';
import type { Standing } from '../plan/verdicts';
import type { Evaluation } from '../store/state';
import { isModuleRun } from '../store/state';
import type { View } from '../store/view';
import { unique } from '../system/collections';
import { readBytes } from '../system/files/files';
import { short } from '../system/git/git';
import { findProgram } from '../system/process/programs';
import { bullets, clip, firstFew, headline, lines, paragraphs, printable, shellQuote } from '../system/text/text';
import { section } from '../task/brief';
import { withdrawn } from './drift';
import { standingsOf } from './standing';

const BROWSERS = [
  ...['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'],
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:/Program Files/Google/Chrome/Application/chrome.exe',
];
const LONGEST_REQUEST = 20_000;

function waysToStart({ root }: Project, { settings }: View): string[] {
  const scripts = startScripts(root);
  const { smoke, checkout } = settings();
  return [
    existsSync(join(root, SETUP_SCRIPT)) &&
      `${SETUP_SCRIPT} has been run here. Read it to see whether it started a server.`,
    checkout.build && `It has been built with: ${checkout.build}`,
    existsSync(join(root, 'README.md')) && 'README.md is what a user would follow.',
    scripts.length > 0 && `The project's own ways to start it: ${scripts.join('; ')}`,
    /"bin"\s*:/.test(String(readBytes(join(root, 'package.json')))) && 'package.json names its commands under "bin".',
    smoke && `This shows that it is up: ${smoke}`,
  ].filter((line) => typeof line === 'string');
}

function browserAdvice({ root }: Project): string {
  const browser = BROWSERS.map((name) => findProgram(name)).find(Boolean);
  const own = ['playwright', 'playwright-core', '@playwright/test'].find((name) =>
    existsSync(join(root, 'node_modules', name)),
  );
  const driver = own ? `the project's ${own}` : `playwright-core (${GET_PLAYWRIGHT})`;
  const program = browser ? `executablePath ${browser}` : 'whatever browser it finds; none is on PATH';
  return `For a web page, use a browser tool if you have one, or else a script with ${driver} and ${program}.`;
}

function describeDue({ id, text, verdict }: Standing): string {
  const failed = verdict?.state === 'unmet' && verdict.saw !== text;
  return lines(`${id}: ${text}`, failed && `An earlier evaluator found it unmet: ${verdict.saw}`);
}

function additions({ run, plan }: View): string[] {
  const isBuilt = (id: string): boolean => plan().tasks.some((task) => task.id === id && task.status === 'done');
  return firstFew(run?.additions?.flatMap(({ task, text }) => (isBuilt(task) ? [text] : [])) ?? [], 20);
}

/** The request, and how to start the product. Nothing in it comes from those who built it. */
export function evaluatorBrief(view: View, evaluation: Evaluation, moreRules: readonly string[] = []): string {
  const { top, commit, items, port, notes } = evaluation;
  const checkout = inWorktree(view.home, top);
  const standings = standingsOf(view);
  const others = standings.filter(({ id }) => !items.includes(id));
  const place = [
    `The commit is checked out, and set up, in ${checkout.root}`,
    !view.run?.slots && !isModuleRun(view.run) && `Start every shell command with: cd ${shellQuote(checkout.root)} &&`,
    ...notes,
    ...unique(items.flatMap((id) => view.run?.askAgain?.[id] ?? [])).map(
      (why) => `An earlier try did not count: ${why}.`,
    ),
    ...waysToStart(checkout, view),
    `Give a server that you start the port ${port}, where it lets you choose.`,
    `Write scripts and screenshots to ${join(checkout.root, SCRATCH_FOLDER)}, and nowhere else. Name a screenshot for what it shows: ${items[0]}.png`,
    "A .env is the user's, and a call that reads or writes one is refused. Try a setting with export. That does not show that a .env is read, so a requirement that asks for that is unverified.",
    browserAdvice(checkout),
    describeRules([...evaluatorRules(checkout, view.settings()), ...moreRules]),
  ];
  return printable(
    paragraphs(
      `# Evaluate the product at commit ${short(commit)}`,
      section(
        'Give a verdict on each of these',
        bullets(standings.filter(({ id }) => items.includes(id)).map(describeDue)),
      ),
      section('How to start and use it', bullets(place.filter((line) => typeof line === 'string'))),
      section('From the project', view.settings().prompts.evaluator),
      section(
        'Also asked for during the run. Try these too, and name one that fails as a gap',
        bullets(additions(view)),
      ),
      section(
        'No longer wanted, so never a gap',
        bullets(
          firstFew(
            withdrawn(view).map((text) => headline(text, 300)),
            20,
          ),
        ),
      ),
      section(
        "The request, in its user's words. Where it differs from the requirements, those are newer",
        clip(view.plan().spec?.request.replace(/^#+ (Request\s*)?/gm, '') ?? '', LONGEST_REQUEST),
      ),
      section(
        'Known to others. Give a line on one of these only if you see it fail',
        bullets(
          firstFew(
            others.map(
              ({ id, text, state }) => `${id}${state === 'planned' ? ' (not built yet)' : ''}: ${headline(text, 140)}`,
            ),
            40,
          ),
        ),
      ),
    ),
  );
}
