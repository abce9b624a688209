import { posix } from 'node:path';
import { type Fields, lookUp } from '../../../system/collections';
import { type Folder, fieldsOf, listOf, textsOf } from '../stack';
import { type Job, type Step, variablesOf } from './job';

export const CIRCLECI_FILE = '.circleci/config.yml';
const DEEPEST = 2;
const MOST_STEPS = 40;

/** A step runs a script, or names one of the file's `commands`. */
function stepsOf(commands: Fields, { steps, environment }: Fields, depth = 0): Step[] {
  return listOf(steps)
    .slice(0, MOST_STEPS)
    .flatMap((step): Step[] => {
      const { run } = fieldsOf(step);
      const named = lookUp(commands, textsOf(step)[0] ?? Object.keys(fieldsOf(step))[0] ?? '');
      if (!run) return depth < DEEPEST ? stepsOf(commands, { ...fieldsOf(named), environment }, depth + 1) : [];
      const own = fieldsOf(run);
      const script = textsOf(own.command ?? run).join();
      return [
        {
          run: script.replace(/<< *[\w.-]+ *>>/g, '$$UNKNOWN'),
          folder: posix.join(textsOf(own.working_directory).join(), '.'),
          env: variablesOf(environment, own.environment),
          incidental: [],
          mayFail: false,
        },
      ];
    });
}

/** Beside GitHub's workflows, these are mostly for side matters. */
export function circleciJobs(root: Folder, isSideline: boolean): Job[] {
  const { jobs, commands, executors } = root.yaml(CIRCLECI_FILE);
  return Object.entries(fieldsOf(jobs)).map(([name, value]): Job => {
    const job = fieldsOf(value);
    const executor = lookUp(fieldsOf(executors), textsOf(fieldsOf(job.executor).name ?? job.executor).join());
    // The steps run in the first image.
    const [, ...images] = listOf(job.docker ?? fieldsOf(executor).docker);
    const services = images.map((image) => textsOf(fieldsOf(image).image).join());
    const steps = stepsOf(fieldsOf(commands), job);
    return { file: CIRCLECI_FILE, name, steps, services, isSideline, needsOthers: true };
  });
}
