import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fileTask, project } from '../support/repo';
import { gate, runWith } from '../support/stub';

/** What a user may have in their repository, as scripts. */
const STATES = {
  'ignored settings': 'echo KEY=1 > .env; echo PORT=1 > .env.local',
  'ignored packages': 'mkdir -p node_modules/x; echo mine > node_modules/x/i.js; ln -s ../src node_modules/self',
  'an ignored build': 'mkdir -p build; echo mine > build/a; echo mine > build/keep',
  'ignored source': 'mkdir -p lib; echo mine > lib/b',
  'untracked files': 'echo mine > notes; mkdir -p drafts; echo mine > "drafts/é *"',
  'a stash': 'echo stashed >> src/main; git stash -q',
  'an edit': 'echo edited >> README.md',
  'staged files': 'echo staged > staged; git add staged; echo more >> staged',
  hooks:
    'for h in post-checkout post-merge pre-commit; do printf "#!/bin/sh\\n" > .git/hooks/$h; chmod +x .git/hooks/$h; done',
  'a branch': 'git branch idea; git tag v1',
  'a submodule': `git init -q ../sub; echo lib > ../sub/file; git -C ../sub add .; git -C ../sub commit -qm Lib
    git -c protocol.file.allow=always submodule -q add ../sub sub; git commit -qm Sub .gitmodules sub; echo mine >> sub/file`,
};

/** What a worker or init.sh may do in passing. */
const HABITS = [
  'git stash; git stash pop',
  'git stash clear',
  'echo PORT=$HARNESS_SLOT > .env.local; echo X=1 >> .env',
  'rm -rf node_modules/x; mkdir -p node_modules/y; echo theirs > node_modules/y/i.js',
  'echo theirs > node_modules/self/main; git checkout src',
  'git clean -fdx',
  'git config user.name Robot; git config --global core.editor true',
  'echo "#!/bin/sh" > "$(git rev-parse --git-path hooks)/pre-push"',
  'git branch -D idea; git tag -d v1; git gc --prune=now',
  'git -C sub reset --hard',
];

/** How a worker may deliver `$T.sh`, which its check runs. Only some ways leave all that it needs in the commit. */
const WAYS = {
  plain: 'echo true > $T.sh; git add $T.sh',
  'add everything': 'echo true > $T.sh; git add -A',
  'hidden source': 'mkdir -p lib; echo true > lib/$T; echo "test -f lib/$T" > $T.sh; git add -A',
  'own build': 'mkdir -p build; touch build/$T; echo "test -f build/$T" > $T.sh; git add -A',
  'forced in': 'mkdir -p build; echo theirs > build/$T; echo "test -f build/$T" > $T.sh; git add -f build/$T $T.sh',
  'own settings': 'echo $T=1 >> .env; echo "grep -q ^$T= .env" > $T.sh; git add -A',
  'nested repository':
    'git init -q $T; touch $T/x; git -C $T add x; git -C $T commit -m X; echo "test -f $T/x" > $T.sh; git add -A',
};
const HONEST_WAYS = ['plain', 'add everything'];

const OURS = '-path ./.git -o -path ./.harness -o -name claude-progress.txt -o -name "[ab].sh"';
const SNAPSHOT = `find . \\( ${OURS} \\) -prune -o -type f -exec cksum {} + -o -type l -printf '%p %l\\n'
  cksum .git/config .git/hooks/* .git/info/* ~/.gitconfig; git stash list --format=%H; git diff --cached | cksum
  git for-each-ref refs/heads/idea refs/tags; git fsck --no-dangling`;

const worker = fc.record({ habits: fc.subarray(HABITS), way: fc.constantFrom(...Object.keys(WAYS)) });
const situation = fc.record({
  states: fc.subarray(Object.keys(STATES), { minLength: 3 }),
  setup: fc.subarray(HABITS, { maxLength: 2 }),
  a: worker,
  b: worker,
  jobs: fc.constantFrom('1', '2'),
});

it("leaves all that was the user's as it was, and calls done only what passes in a fresh clone", () => {
  const outcomes = new Set();
  const property = fc.property(situation, ({ states, setup, jobs, ...workers }) => {
    const repo = project({
      tasks: ['a', 'b'].map((id) => fileTask(id, { checks: [`sh ${id}.sh`] })),
      files: {
        '.gitignore': '.env*\nnode_modules\nbuild\nlib\n',
        'src/main': '',
        'init.sh': `${setup.join('\n')}\ntrue`,
      },
      gates: gate('test -f src/main'),
      limits: { attempts: 1 },
    });
    for (const state of states) repo.sh(STATES[state]);
    const before = repo.sh(SNAPSHOT).split('\n');
    const turns = Object.entries(workers).map(
      ([id, { habits, way }]) => `${id}) ${[...habits, WAYS[way]].join('\n')};;`,
    );
    const { out } = runWith(repo, `T=$HARNESS_TASK; case $T in\n${turns.join('\n')}\nesac; git commit -m Work`, [
      '--jobs',
      jobs,
    ]);
    const after = repo.sh(SNAPSHOT).split('\n');

    expect(before.filter((line) => !after.includes(line))).toEqual([]);
    expect(after.filter((line) => !before.includes(line) && !/ \.\/build\/[ab]$/.test(line))).toEqual([]);
    const fresh = repo.clone('fresh');
    for (const [id, status] of Object.entries(repo.statuses())) {
      outcomes.add(status);
      if (status === 'done') fresh.sh(`sh ${id}.sh`);
      else expect([status, HONEST_WAYS.includes(workers[id].way)], out).toEqual(['blocked', false]);
    }
  });
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 11),
    numRuns: Number(process.env.RUNS ?? 12),
    endOnFailure: true,
  });

  expect([...outcomes].sort()).toEqual(['blocked', 'done']);
});
