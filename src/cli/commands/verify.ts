import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { runUnattended } from '../../run/unattended/run';
import { agentOptionsFrom, type TypedAgentOptions, withAgentOptions } from '../agent-options';
import { approveRun } from '../approve';
import { fail } from '../options';

export function define(command: Command): void {
  withAgentOptions(command)
    .description('have an evaluator use the product; exits 0 only when nothing is unmet, unverified or uncovered')
    .action(async (typed: TypedAgentOptions) => {
      const project = requireProject();
      const options = agentOptionsFrom(typed);
      await approveRun(project, typed);
      if (!(await runUnattended(project, { ...options, jobs: 1, onlyVerify: true }))) fail();
    });
}
