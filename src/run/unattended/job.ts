import { workerRules } from '../../knowledge/permissions';
import type { Project } from '../../plan/project';
import type { Work } from '../../store/state';
import { isModuleRun, readState, workOn } from '../../store/state';
import { transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { headCommit } from '../../system/git/git';
import type { AgentResult } from '../../task/agents';
import { briefFor, modelFor, roleFor, startAgent } from '../../task/assignment';
import { claimTask, parkUnfinished } from '../../task/claim';
import type { Workplace } from '../../task/lifecycle';
import { agentEnded, resumeWork } from '../../task/lifecycle';
import { taskLabel } from '../../task/news';
import { dropUnfinishedBranch } from '../../task/park';
import { stopTask } from '../controls';
import { takeNews } from '../facts';
import type { RunContext } from './context';
import { LeaseLost, land } from './land';
import type { Slot } from './slot';

async function claimInSlot({ home, board }: RunContext, slot: Slot, id: string): Promise<Work> {
  const { run, state } = viewOf(home);
  const earlier = workOn(state, id);
  board.introduce(id, taskLabel(viewOf(home), id, board.tasks));
  board.action(slot.number, id, 'setting up its checkout');
  await slot.begin(id, headCommit(home.top));
  board.action(slot.number, id, 'running the gates before the work');
  // What a person began by hand is on the branch already, and is judged from where it began.
  const from = earlier?.top === home.top ? earlier.start : undefined;
  const agent = { role: 'worker', since: Date.now() } as const;
  const work = await claimTask(slot.checkout, id, { owner: run?.owner, agent, renewTerms: true, from, env: slot.env });
  slot.restore(id);
  return work;
}

function callAgent({ home, settings, agents, board }: RunContext, slot: Slot, id: string): Promise<AgentResult> {
  const work = startAgent(home, id);
  const role = roleFor(work);
  const rules = role === 'worker' ? workerRules(slot.checkout.root, settings, work.terms.checks) : [];
  const more = isModuleRun(readState(home).run) ? [] : [...settings.runner.allow, ...agents.options.allow];
  const surroundings = { rules: [...rules, ...more], slot: slot.number };
  board.action(slot.number, id, role === 'worker' ? `attempt ${work.failures.length + 1}` : 'in review');
  return agents.call({
    role,
    task: id,
    slot: slot.number,
    checkout: slot.checkout,
    env: slot.env,
    prompt: () => briefFor(slot.checkout, id, surroundings),
    model: modelFor(settings, work, agents.options.model),
    allow: rules,
  });
}

/** Takes a task's work out of its slot: blocked if its worker gave it up, and otherwise kept for a later run. */
export function putAway(home: Project, id: string): void {
  const reason = workOn(readState(home), id)?.givenUp;
  if (reason === undefined)
    transact(home, (transaction) => parkUnfinished(transaction, workOn(transaction.view.state, id)));
  else stopTask(home, id, 'blocked', reason);
}

/** One task in one slot, from its claim until it has landed, is blocked, or is parked for a later run. */
export async function runJob(context: RunContext, slot: Slot, id: string): Promise<void> {
  const { home, board, exclusively } = context;
  const place: Workplace = {
    checkout: slot.checkout,
    // It is known only once the slot has been set up.
    get env() {
      return slot.env;
    },
    land: (_, submission) => exclusively(() => land(context, slot, id, submission)),
  };
  /** Branches with earlier versions of the work, which are of no use once it has landed. */
  const superseded: string[] = [];
  try {
    await resumeWork(place, await claimInSlot(context, slot, id));
    for (;;) {
      const { run, state } = viewOf(home);
      const work = workOn(state, id);
      if (!work || (run?.halt && work.stage.name === 'working')) break;
      if (work.parked) superseded.push(work.parked.branch);
      // After a conflict the work is on a branch, and the next worker starts from the tip.
      if (!work.top) await claimInSlot(context, slot, id);
      const result = await callAgent(context, slot, id);
      slot.abortOperation();
      if (workOn(readState(home), id)?.givenUp !== undefined) break;
      board.action(slot.number, id, 'judging in a fresh checkout');
      const stage = await agentEnded(place, id, result);
      if (stage?.name === 'done') for (const branch of superseded) dropUnfinishedBranch(home, branch);
      board.tell(takeNews(home));
    }
  } catch (error) {
    if (!(error instanceof LeaseLost)) throw error;
    board.say(`${id}: the lease was lost to another machine, so this work does not land.`);
  } finally {
    slot.abortOperation();
    if (workOn(readState(home), id)?.top === slot.checkout.top) putAway(home, id);
    slot.finish(viewOf(home).run?.done.includes(id));
  }
}
