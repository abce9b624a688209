import { join } from 'node:path';
import { PLUGIN, project } from '../test/support/repo';
import { HOOK, readReply, Session } from '../test/support/session';
import { inNodeStarts, range } from './measure';

const ORDINARY = ['npm test 2>&1 | tail -20', 'git status', 'ls -la src', 'git add a.ts && git commit -m "Add a"'];

function hookCall(ruleCount, commands, program = [HOOK]) {
  const rule = (at) =>
    `---\nname: r${at}\nenabled: true\nevent: bash\naction: block\npattern: deploy${at}\\s+(--prod|-p)\\b\n---\nNot from here.\n`;
  const repo = project({
    files: Object.fromEntries(range(ruleCount).map((at) => [`.harness/rules/r${at}.md`, rule(at)])),
  });
  const session = new Session(repo);
  let turn = 0;
  return () => {
    const input = session.payload('PreToolUse', {
      tool_name: 'Bash',
      tool_input: { command: commands[turn++ % commands.length] },
      tool_use_id: `call${turn}`,
    });
    const reply = readReply(repo.exec(process.execPath, program, { input }));
    if (reply.raw) throw new Error(`The command was not let through: ${reply.raw}`);
  };
}

export function hooks() {
  const safetyNet = [join(PLUGIN, 'node_modules/cc-safety-net/dist/bin/cc-safety-net.js'), 'hook', '--claude-code'];
  const calls = [
    hookCall(0, ORDINARY),
    hookCall(10, ORDINARY),
    hookCall(100, ORDINARY),
    hookCall(0, ['rm -f README.md']),
    hookCall(0, ORDINARY, safetyNet),
  ];
  const [none, ten, hundred, parsed, other] = inNodeStarts(project(), calls, 120);
  return [
    { name: 'Hook before an ordinary command', value: none, most: 1.25 },
    { name: 'The same with 10 rules', value: ten, most: 1.25 },
    { name: 'The same with 100 rules', value: hundred, most: 1.4 },
    { name: 'Hook before a command that needs the parser and git', value: parsed },
    { name: 'cc-safety-net 2.4.5 before an ordinary command', value: other },
  ];
}
