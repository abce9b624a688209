import { expect, it, onTestFinished } from 'vitest';
import { CLAUDE, clientEnvironment, DUMMY_KEY, dispatcher, honestWorker } from '../support/client';
import { HARNESS, PLUGIN, project } from '../support/repo';
import { say, startScriptedModel } from '../support/scripted-model';
import { openTerminal } from '../support/terminal';

async function inTerminal(repo, words, script) {
  const model = await startScriptedModel(script);
  const terminal = openTerminal(repo, words, clientEnvironment(model.url));
  onTestFinished(() => {
    terminal.close();
    model.close();
  });
  return terminal;
}

it('builds a plan in the interactive terminal, where agents run in the background', async () => {
  const repo = project({ tasks: ['a', 'login'] });
  const onboarded = {
    hasCompletedOnboarding: true,
    customApiKeyResponses: { approved: [DUMMY_KEY] },
    projects: { [repo.dir]: { hasTrustDialogAccepted: true } },
  };
  repo.write({ '../home/.claude.json': JSON.stringify(onboarded) });
  const terminal = await inTerminal(
    repo,
    [CLAUDE, '--plugin-dir', PLUGIN, '--permission-mode', 'default', '--allowedTools', 'Bash'],
    (request) => {
      if (request.role === 'reviewer') return say('VERDICT: approve');
      return request.role === 'main' ? dispatcher(request) : honestWorker(request);
    },
  );
  await terminal.shows('❯');
  terminal.type('/harness:continue --max 5');
  await terminal.shows('--max 5');
  terminal.press('Enter');
  await terminal.shows('The plan is complete');

  expect([repo.trailers(), repo.dirty()]).toEqual([['a', 'login'], '']);
});

it('draws the progress of harness run on a terminal, and stops on Ctrl-C', async () => {
  const repo = project({ tasks: ['a'] });
  const terminal = await inTerminal(repo, [process.execPath, HARNESS, 'run', '--claude', CLAUDE], (request) =>
    request.step === 0 ? honestWorker(request) : new Promise(() => {}),
  );
  await terminal.shows('Bash echo');
  expect(terminal.screen().trim()).toMatch(
    /^░+ 0\/1 done, [\d.]+ s, \$0.00\n1\. a \([\d.]+ s\): Bash echo a.txt[^\n]*$/,
  );
  terminal.press('C-c');

  await terminal.shows('The same command resumes');
});
