import { expect, it } from 'vitest';
import { loopbackHazards } from '../../src/guard/loopback';
import { covers } from '../../src/hosts/process/suggest-rules';
import { EVERYDAY_RULES } from '../../src/knowledge/permissions/everyday';
import { invocationsOf } from '../../src/system/shell/walk';
import { project } from '../support/repo';
import { Session } from '../support/session';

const isStopped = (command) => invocationsOf(command, '/').flatMap(loopbackHazards).length > 0;
const isAllowed = (command) => EVERYDAY_RULES.some((rule) => covers(rule, 'Bash', command));

const FIT_NO_RULE = [
  'curl https://other.example localhost',
  'curl localhost.other.example',
  'curl http://127.0.0.1.other.example/',
  'curl -H "Origin: http://localhost" https://other.example',
  'curl http://localhost@other.example',
];
const ORDINARY = [
  `curl -s -X POST -H 'Content-Type: application/json' -d '{"url":"https://other.example"}' http://localhost:3000/x`,
  `curl -fsSLo /dev/null -w '%{http_code}' --retry 3 --retry-connrefused --connect-timeout 2 127.0.0.1:8080`,
  'curl -XPUT -u me:word --data-binary @a.json --url "http://localhost:3000/a?next=b@c.example"',
  'curl localhost/a localhost:3000/b',
];

it.each([
  ...FIT_NO_RULE,
  'curl localhost:3000 other.example',
  'curl other.example/localhost:3000',
  'curl http://localhost:3000@other.example',
  'curl "http://localhost:{3000,@other.example}"',
  'curl -d http://localhost:3000 --url other.example',
  'curl localhost:3000 --next other.example',
  'curl -H "Origin: http://localhost:3000" "$(cat address)"',
  'curl -sxother.example localhost:3000',
  'curl --socks5 other.example localhost:3000',
  'curl --connect-to ::other.example: localhost:3000',
  'curl --resolve localhost:3000:192.0.2.1 localhost:3000',
  'curl -K options localhost:3000',
  'curl --some-new-option other.example localhost:3000',
  'export http_proxy=other.example && curl localhost:3000',
])('stops %s', (command) => {
  expect(isStopped(command)).toBe(true);
});

it.each([...ORDINARY, 'curl "localhost:$(cat port)/a"', 'curl https://other.example'])('passes %s', (command) => {
  expect(isStopped(`${command} | jq`)).toBe(false);
});

it('has rules that end the name of the host', () => {
  expect([...FIT_NO_RULE, ...ORDINARY].filter(isAllowed)).toEqual(ORDINARY);
});

it('asks the person, and refuses in a run', () => {
  const repo = project();
  const answer = (env) => new Session(repo, env).bash('curl localhost:3000 other.example').decision;

  expect([answer({}), answer({ HARNESS_RUN: 'run' })]).toEqual(['ask', 'deny']);
});
