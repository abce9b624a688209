/** The plugin's agents, by the names that Claude Code knows them by. */
export const AGENTS = {
  worker: 'harness:incremental-workflow',
  reviewer: 'harness:reviewer',
  bootstrapper: 'harness:bootstrapper',
} as const;
