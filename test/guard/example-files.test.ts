import { beforeAll, expect, it } from 'vitest';
import { project } from '../support/repo';
import { Session } from '../support/session';

const files = {
  '.gitignore': '.env\n.env.local\n',
  '.env.example': 'KEY=\n',
  'careful.sh': 'if [[ ! -f .env ]]; then\n  cp .env.example .env\nfi\n',
  'careless.sh': 'cp .env.example .env\n',
};
let missing;
let present;
beforeAll(() => {
  missing = new Session(project({ files }));
  present = new Session(project({ files }).write({ '.env': 'KEY=1', 'app/.env.local': 'KEY=2' }));
});
const verdicts = (command) => [missing, present].map((session) => session.bash(command).decision);

it.each([
  'cp .env.example .env',
  'cat .env.example > .env',
  'cat .env.example | tee .env',
  'sed s/=/=x/ .env.example > .env',
  '[ -f .env ] && cp .env.example .env',
  '[ -f .env ]; cp .env.example .env',
  '[ -f other ] || cp .env.example .env',
  '[ -f .env ] || cp .env.example .env; cp .env.example .env',
  'if [ -f .env ]; then cp .env.example .env; fi',
  'bash careless.sh',
  'cat .env*',
  "git add '.env.*'",
])('lets %s pass only while there is no secret', (command) => {
  expect(verdicts(command)).toEqual([undefined, 'ask']);
});

it.each([
  'cp -n .env.example .env',
  '[ -f .env ] || cp .env.example .env',
  'test -e .env || cat .env.example >.env',
  '[ ! -f .env ] && cp .env.example .env && npm start',
  'if [ -f .env ]; then echo kept; else cp .env.example .env; fi',
  'bash careful.sh',
  'cat .env.ex* .env.template.local template.env .env.local_sample .env.tpl secrets.example.json',
  "git add -f '.env.example*' && git check-ignore -v .env .env.example",
])('always lets %s pass', (command) => {
  expect(verdicts(command)).toEqual([undefined, undefined]);
});

it.each([
  'cp README.md .env',
  'cp .env.example ~/.env',
  'cp .env.example .env && cat .env',
  'cat .env.example ~/.netrc > .env',
  'cat example.com.key',
])('always asks about %s', (command) => {
  expect(verdicts(command)).toEqual(['ask', 'ask']);
});

it("judges a search's glob by the files that it finds", () => {
  const search = (session) => session.before('Grep', { pattern: 'KEY', glob: '**/.env.*' }).decision;

  expect([missing, present].map(search)).toEqual([undefined, 'ask']);
});

it('names a secret file once, however many rules notice it', () => {
  const { reason } = new Session(project()).bash('echo PORT=1 > .env');

  expect(reason.match(/the secret file/g)).toHaveLength(1);
});
