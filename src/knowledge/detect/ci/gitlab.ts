import { type Fields, isFields } from '../../../system/collections';
import { type Folder, fieldsOf, listOf, textsOf } from '../stack';
import { type Job, variablesOf } from './job';

export const GITLAB_FILE = '.gitlab-ci.yml';

export function gitlabJobs(root: Folder): Job[] {
  const pipeline = root.yaml(GITLAB_FILE);
  const extended = (job: Fields, depth = 0): Fields => {
    const bases = depth < 3 ? listOf(job.extends).slice(0, 10) : [];
    return Object.assign({}, ...bases.map((base) => extended(fieldsOf(pipeline[String(base)]), depth + 1)), job);
  };
  const { before_script, services } = pipeline;
  return Object.entries(pipeline).flatMap(([name, own]): Job[] => {
    if (name.startsWith('.') || !isFields(own)) return [];
    const job: Fields = { before_script, services, ...fieldsOf(pipeline.default), ...extended(own) };
    const isOnRequest =
      job.when === 'manual' || listOf(job.only).some((only) => only === 'tags' || only === 'schedules');
    if (!job.script || job.environment || isOnRequest) return [];
    const script = [job.before_script, job.script].flat(2).filter((line) => typeof line === 'string');
    const env = variablesOf(pipeline.variables, job.variables);
    const step = { run: script.join('\n'), folder: '.', env, incidental: [], mayFail: job.allow_failure === true };
    const images = listOf(job.services).map((service) => textsOf(fieldsOf(service).name ?? service).join());
    return [{ file: GITLAB_FILE, name, steps: [step], services: images, isSideline: false, needsOthers: true }];
  });
}
