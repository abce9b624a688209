import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLUGIN, project, Repo } from '../test/support/repo';
import { readReply, Session } from '../test/support/session';
import { inNodeStarts, range } from './measure';

const ORDINARY = ['npm test 2>&1 | tail -20', 'git status', 'ls -la src', 'git add a.ts && git commit -m "Add a"'];

const { PreToolUse } = JSON.parse(readFileSync(join(PLUGIN, 'hooks/hooks.json'), 'utf8')).hooks;
/** As the client starts it. */
const REGISTERED = ['/bin/sh', '-c', PreToolUse[0].hooks[0].command];

function withRules(ruleCount) {
  const rule = (at) =>
    `---\nname: r${at}\nenabled: true\nevent: bash\naction: block\npattern: deploy${at}\\s+(--prod|-p)\\b\n---\nNot from here.\n`;
  return project({
    files: Object.fromEntries(range(ruleCount).map((at) => [`.harness/rules/r${at}.md`, rule(at)])),
  });
}

function hookCall(repo, commands, [program, ...args] = REGISTERED) {
  const env = { CLAUDE_PLUGIN_ROOT: PLUGIN, CLAUDE_PROJECT_DIR: repo.dir };
  const session = new Session(repo);
  let turn = 0;
  return () => {
    const input = session.payload('PreToolUse', {
      tool_name: 'Bash',
      tool_input: { command: commands[turn++ % commands.length] },
      tool_use_id: `call${turn}`,
    });
    const reply = readReply(repo.exec(program, args, { input, env }));
    if (reply.raw) throw new Error(`The command was not let through: ${reply.raw}`);
  };
}

export function hooks() {
  const safetyNet = [join(PLUGIN, 'node_modules/cc-safety-net/dist/bin/cc-safety-net.js'), 'hook', '--claude-code'];
  const calls = [
    hookCall(withRules(0), ORDINARY),
    hookCall(withRules(10), ORDINARY),
    hookCall(withRules(100), ORDINARY),
    hookCall(withRules(0), ['rm -f README.md']),
    hookCall(withRules(0), ORDINARY, [process.execPath, ...safetyNet]),
    hookCall(new Repo(), ORDINARY),
  ];
  const [none, ten, hundred, parsed, other, outside] = inNodeStarts(project(), calls, 120);
  return [
    { name: 'Hook before an ordinary command', value: none, most: 1.25 },
    { name: 'The same with 10 rules', value: ten, most: 1.25 },
    { name: 'The same with 100 rules', value: hundred, most: 1.4 },
    { name: 'Hook before a command that needs the parser and git', value: parsed },
    { name: 'Hook in a project that does not use harness', value: outside, most: 0.25 },
    { name: 'cc-safety-net 2.4.5 before an ordinary command', value: other },
  ];
}
