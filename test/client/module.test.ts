import { describe, expect, it } from 'vitest';
import { claude, commitFile, honestWorker, taskOf } from '../support/client';
import { interactiveClaude } from '../support/interactive';
import { fileTask, isRunning, PLUGIN, project, specFile, states, until } from '../support/repo';
import { apiError, bash, say, use } from '../support/scripted-model';
import { executable, gate, linesOf } from '../support/stub';

const ALLOWED = ['--permission-mode', 'default', '--allowedTools', 'Bash'];
const inMode = (mode) => ['--plugin-dir', PLUGIN, '--permission-mode', mode];
const started = (requests) => requests.filter(({ role, step }) => role === 'worker' && step === 0).map(taskOf);
const ofMain = (requests) => requests.filter(({ role }) => role === 'main');
const team = (request) => (request.role === 'reviewer' ? say('VERDICT: approve') : honestWorker(request));
const steps =
  (...replies) =>
  ({ step }) =>
    replies[step] ?? say('Done.');

describe('a run', () => {
  it.each(['default', 'auto', 'dontAsk'])(
    'asks the main model nothing in %s mode, and books its cost',
    async (mode) => {
      const repo = project({ tasks: ['a', 'login'] });
      repo.must('plan', '--grant');
      const { out, requests } = await claude(repo, '/harness:continue', team, inMode(mode));

      expect([ofMain(requests), repo.trailers(), repo.dirty()]).toEqual([[], ['a', 'login'], '']);
      expect(out).toMatch(/Task 1 of 2: Make a[\s\S]*The plan is complete[\s\S]*Cost: \$0\.\d/);
      expect(repo.task('a')).toMatchObject({ tokens: 2200, costUsd: expect.toSatisfy((cost) => cost > 0) });
      expect(repo.task('login').tokens).toBe(3300);
    },
  );

  it('has the granted rules again in a later run, and leaves none behind', async () => {
    const repo = project({ tasks: ['a', 'b'] });
    repo.must('plan', '--grant');
    for (const id of ['a', 'b']) await claude(repo, `/harness:continue ${id}`, team, inMode('default'));

    expect([repo.statuses(), repo.has('.claude/settings.local.json')]).toEqual([{ a: 'done', b: 'done' }, false]);
  });

  it('builds side by side in checkouts, with the permissions of the project and no way into it', async () => {
    const repo = project({
      files: specFile('Files.'),
      tasks: ['a', 'b', 'c'].map((id) => fileTask(id, { covers: ['R1'] })),
    });
    repo.must('plan', '--grant');
    const waiting = new Set();
    const { requests } = await claude(
      repo,
      '/harness:continue --jobs 3',
      async (request) => {
        if (request.role === 'evaluator') return steps(bash('cat a.txt'), say('R1: met - read one'))(request);
        waiting.add(taskOf(request));
        await until(() => waiting.size === 3, 'three workers at once');
        const write = use('Write', { file_path: `${repo.dir}/stray.txt`, content: '' });
        return steps(
          write,
          bash('./unlisted'),
          bash('node -p process.env.HARNESS_SLOT'),
          commitFile(`${taskOf(request)}.txt`),
        )(request);
      },
      inMode('acceptEdits'),
    );

    expect([ofMain(requests), repo.trailers().sort(), repo.dirty()]).toEqual([[], ['a', 'b', 'c'], '']);
    expect(requests.findLast(({ role }) => role === 'worker').all).toMatch(
      /user's own folder[\s\S]*has been denied[\s\S]*\n[1-3]\n/,
    );
    expect(states(repo)).toEqual({ R1: 'met' });
  });

  it('gives a free slot to a task that a person adds meanwhile', async () => {
    const repo = project({ tasks: ['a'] });
    let isSecondAtWork = false;
    await claude(repo, '/harness:continue --jobs 2', async (request) => {
      isSecondAtWork ||= taskOf(request) === 'b';
      if (!isSecondAtWork) repo.must('add', 'B', '--id', 'b');
      await until(() => isSecondAtWork, 'the second worker');
      return team(request);
    });

    expect(repo.statuses()).toEqual({ a: 'done', b: 'done' });
  });

  it('hears a reviewer that reports through a tool, as in auto mode with several jobs', async () => {
    const repo = project({ tasks: ['a', 'login'] });
    await claude(repo, '/harness:continue --jobs 2', team, inMode('auto'));

    expect(repo.task('login').proof).toMatchObject({ attempts: 1, verdict: 'approve', summary: 'Done.' });
  });

  it('stops an agent at the budget, with no attempt spent', async () => {
    const repo = project({ tasks: ['a'] });
    const { out, requests } = await claude(repo, '/harness:continue --budget 0.02', () => bash('sleep 0.3'));

    expect(out).toContain('The budget of $0.02 is reached');
    expect(requests.length).toBeLessThan(10);
    expect(repo.task('a')).toMatchObject({ status: 'todo', failures: [] });
  });

  it('waits out an API error and a usage limit, and ends if they last', async () => {
    const repo = project({ tasks: ['a', 'b'], runner: { backoff: 0.1, apiRetries: 2 } });
    let errors = 0;
    const { out } = await claude(repo, '/harness:continue', (request) => {
      if (taskOf(request) === 'b') return apiError(400);
      return errors++ < 1 ? apiError(429, { 'x-should-retry': 'false' }) : honestWorker(request);
    });

    expect(out).toMatch(/no attempt is spent[\s\S]*a is done[\s\S]*stopped after 3 API errors in a row/);
    expect([repo.task('a').proof.attempts, repo.task('b').failures]).toEqual([1, []]);
  });

  it('does not begin in plan mode', async () => {
    const repo = project({ tasks: ['a'] });

    expect(await claude(repo, '/harness:continue', team, inMode('plan'))).toMatchObject({
      requests: [],
      out: expect.stringContaining('Leave plan mode'),
    });
  });

  it('shows the status with no model', async () => {
    expect(await claude(project({ tasks: ['a'] }), '/harness:status', team)).toMatchObject({
      requests: [],
      out: expect.stringContaining('0/1 done'),
    });
  });
});

describe('in the terminal', () => {
  async function slowRun(repo, command, args = ALLOWED) {
    let isLetGo = false;
    const terminal = await interactiveClaude(repo, args, async (request) => {
      if (request.role === 'main') return say(request.latest.includes('run is over') ? 'SUMMED UP' : 'IT GOES WELL');
      if (request.step > 0) await until(() => isLetGo);
      return team(request);
    });
    await terminal.send(command);
    await until(() => terminal.requests.some(({ step }) => step > 0), 'a first commit');
    return { ...terminal, letGo: () => (isLetGo = true) };
  }

  it('leaves the chat free, and keeps one worker through Esc, a second continue and /clear', async () => {
    const repo = project({
      tasks: ['a', 'b'],
      files: { '.harness/rules/typed.md': '---\nevent: prompt\npattern: complete\n---\nRULE-FIRED' },
    });
    const terminal = await slowRun(repo, '/harness:continue --max 9');
    await terminal.send('how is it going?');
    await terminal.shows('IT GOES WELL');
    terminal.press('Escape');
    await terminal.send('/harness:continue --max 8');
    await terminal.shows('still at work');
    await terminal.send('/clear');
    await until(() => !terminal.screen().includes('IT GOES WELL'), 'the screen to clear');
    terminal.letGo();
    await terminal.shows('SUMMED UP');
    const [question, closing, ...more] = ofMain(terminal.requests);

    expect([started(terminal.requests), more]).toEqual([['a', 'b'], []]);
    expect(terminal.screen()).toMatch(/Built:\s.* a: Make a/s);
    expect(question.all).toContain('harness steer');
    expect(question.all).not.toContain('The run has begun');
    expect(closing.all).toMatch(/The plan is complete[\s\S]*Built:/);
    expect(closing.all).not.toContain('RULE-FIRED');
    expect(repo.json('list').map(({ proof }) => proof.attempts)).toEqual([1, 1]);
  });

  it("waits for the user's next message after Esc has interrupted the chat", async () => {
    const repo = project({ tasks: ['a', 'b'], notify: 'cat >> ~/events' });
    let isLetGo = false;
    const terminal = await interactiveClaude(repo, ALLOWED, async (request) => {
      if (request.role === 'main') return request.all.includes('go on') ? say('OK') : new Promise(() => {});
      if (request.step > 0) await until(() => isLetGo);
      return team(request);
    });
    await terminal.send('/harness:continue');
    await until(() => terminal.requests.some(({ step }) => step > 0), 'a first commit');
    await terminal.send('a slow question');
    await until(() => ofMain(terminal.requests).length > 0, 'the question');
    terminal.press('Escape');
    await until(() => !/esc to interrupt/.test(terminal.screen()), 'the turn to end');
    isLetGo = true;
    await terminal.shows('After Esc');
    expect(started(terminal.requests)).toEqual(['a']);
    terminal.press('C-u');
    await terminal.send('go on');
    await terminal.shows('The plan is complete');

    expect(repo.json('list').map(({ proof }) => proof.attempts)).toEqual([1, 1]);
    expect(repo.read('../home/events').match(/"cause":"input"/g)).toHaveLength(1);
  });

  it.each(['--max 9', '--jobs 2'])('loses no commit when the client is closed during a run with %s', async (option) => {
    const repo = project({ tasks: ['a'] });
    const terminal = await slowRun(repo, `/harness:continue ${option}`);
    const { pid } = JSON.parse(repo.read('.git/harness/state.json')).run.owner.process;
    await terminal.close();
    await until(() => !isRunning(pid), "the run's process to end");
    await claude(repo, '/harness:continue', () => say('It is there already.'));

    expect([repo.task('a').proof.attempts, repo.read('a.txt')]).toEqual([1, 'a.txt\n']);
  });

  it("puts a worker's permission prompt to the user with its task, and ends with a report in one piece", async () => {
    const repo = project({ tasks: ['a'] });
    const terminal = await interactiveClaude(repo, ['--permission-mode', 'default'], (request) =>
      request.role === 'main' ? say('SUMMED UP') : team(request),
    );
    await terminal.send('/harness:continue --max 9');
    await terminal.shows('Do you want to proceed?');
    await terminal.shows('a asks for your permission: Bash echo a.txt');
    await terminal.shows('asked you: Bash echo');
    await until(() => {
      if (terminal.screen().includes('Do you want to proceed?')) terminal.press('Enter');
      return terminal.screen().includes('SUMMED UP');
    });

    expect(repo.trailers()).toEqual(['a']);
    expect(terminal.screen()).toMatch(/Built:.*\n +a: Make a.*\n +Done\./);
  });
});

describe('a tool call', () => {
  /** A project in which each start of our command hook's Node, and each run of the user's own hooks, leaves a line. */
  function watched(settings) {
    const own = (name) => [{ hooks: [{ type: 'command', command: `echo ${name} >> ~/theirs` }] }];
    const files = {
      '.claude/settings.json': JSON.stringify({ hooks: { PreToolUse: own('pre'), PostToolUse: own('post') } }),
      '.env': 'KEY=hunter2',
    };
    const repo = project({ files, cleanStop: 'off', ...settings });
    executable(repo, '../bin/node', `#!/bin/sh\necho "$2 $$" >> ~/starts\nexec ${process.execPath} "$@"\n`);
    repo.env = { ...repo.env, PATH: `${repo.base}/bin:${repo.env.PATH}` };
    return repo;
  }
  const starts = (repo) => linesOf(repo, '../home/starts');
  const sieveIsUp = (repo) =>
    until(() => repo.has('.git/harness/host.json') && repo.read('.git/harness/host.json').includes('module'));

  it("starts no Node if it is ordinary, and silences none of the user's hooks", async () => {
    const repo = watched();
    const calls = [
      bash('ls'),
      bash('echo a > a && rm a'),
      use('Read', { file_path: `${repo.dir}/README.md` }),
      use('Write', { file_path: `${repo.dir}/b`, content: '' }),
    ];
    const counts = [];
    await claude(repo, 'Work', async (request) => {
      await sieveIsUp(repo);
      counts.push(starts(repo).length);
      return steps(bash('true'), ...calls)(request);
    });

    expect(new Set(counts.slice(1)).size).toBe(1);
    expect(linesOf(repo, '../home/theirs')).toEqual(Array(5).fill(['pre', 'post']).flat());
    expect(repo.must('doctor')).toContain('used the hook module');
  });

  it('is still guarded and gated, also once the resident process is gone', async () => {
    const repo = watched({ gates: gate('false') });
    const remote = repo.addRemote();
    const before = remote.git('rev-parse', 'main');
    repo.commit({ more: '' });
    const risky = [use('Read', { file_path: `${repo.dir}/.env` }), bash('git push')];
    const { requests } = await claude(repo, 'Work', async (request) => {
      await sieveIsUp(repo);
      const sieve = starts(repo).find((line) => line.startsWith('sieve'));
      if (request.step === 3) process.kill(Number(sieve.split(' ')[1]), 'SIGKILL');
      return steps(bash('true'), ...risky, ...risky)(request);
    });

    expect(requests.at(-1).all).toMatch(/(secret file .env[\s\S]*Push refused[\s\S]*){2}/);
    expect([requests.at(-1).all.includes('hunter2'), remote.git('rev-parse', 'main')]).toEqual([false, before]);
  });

  it("is guarded in the module's own agents, and in a client that inherits its variable", async () => {
    const repo = project({ tasks: ['a'], files: { '.env': 'KEY=hunter2' } });
    const peek = steps(use('Read', { file_path: `${repo.dir}/.env` }), commitFile('a.txt'));
    const run = await claude(repo, '/harness:continue', peek);
    repo.env = { ...repo.env, HARNESS_MODULE: `${process.pid}:${process.pid}`, HARNESS_NO_MODULE: '1' };
    const nested = await claude(repo, 'Work', peek);

    for (const { requests } of [run, nested]) expect(requests[1].latest).toContain('secret file .env');
  });
});
