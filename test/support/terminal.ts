import { join } from 'node:path';
import { until } from './repo';

/** Runs a program in a real terminal, on a tmux server of its own. */
export function openTerminal(repo, words, env) {
  const tmux = (...args) => repo.exec('tmux', ['-u', '-S', join(repo.base, 'tmux'), ...args], { env }).stdout;
  const screen = () => tmux('capture-pane', '-p', '-J', '-S', '-500');
  tmux(
    'new-session',
    '-d',
    '-x',
    '160',
    '-y',
    '50',
    '-c',
    repo.dir,
    'sh',
    '-c',
    'trap : INT; "$@"; sleep 600',
    'sh',
    ...words,
  );
  return {
    screen,
    press: (key) => tmux('send-keys', key),
    type: (text) => tmux('send-keys', '-l', text),
    close: () => tmux('kill-server'),
    shows: (text) =>
      until(() => screen().includes(text)).catch(() => {
        throw new Error(`The terminal never showed "${text}":\n${screen()}`);
      }),
  };
}
