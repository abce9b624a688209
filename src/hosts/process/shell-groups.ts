import { readText } from '../../system/files/decode';
import { remove, writeAtomic } from '../../system/files/files';
import { killGroup } from '../../system/process/children';
import { lines, shellQuote } from '../../system/text/text';

function groupExists(leader: number): boolean {
  try {
    return process.kill(-leader, 0);
  } catch {
    return false;
  }
}

/**
 * The process groups of a client's shells. A server started with `&` stays in its shell's group, but
 * is no longer the client's descendant once that shell has ended. So each shell signs a list.
 */
export class ShellGroups {
  /** For `CLAUDE_ENV_FILE`, which the client reads into every shell. */
  readonly script: string;
  private readonly list: string;
  private groups: number[] = [];
  private linesRead = 0;

  constructor(stem: string, usersScript: string | undefined) {
    this.script = `${stem}.sh`;
    this.list = `${stem}.shells`;
    const sign = `{ echo "$$ $PPID" >> ${shellQuote(this.list)}; } 2>/dev/null || :`;
    const own = usersScript && `if [ -f ${shellQuote(usersScript)} ]; then . ${shellQuote(usersScript)}; fi`;
    writeAtomic(this.script, `${lines(own, sign)}\n`);
  }

  /** Call this often: the number of a group that has ended may be given to a stranger. */
  follow(client: number | undefined): void {
    const signed = (readText(this.list) ?? '').split('\n').slice(this.linesRead, -1);
    this.linesRead += signed.length;
    // In a sandbox a shell has other numbers than we see, and so another parent.
    const added = signed.filter((line) => line.endsWith(` ${client}`)).map((line) => Number.parseInt(line, 10));
    this.groups = [...this.groups, ...added].filter((leader) => leader > 1 && groupExists(leader));
  }

  end(client: number | undefined): void {
    this.follow(client);
    for (const leader of this.groups) killGroup(leader);
    for (const file of [this.script, this.list]) remove(file);
  }
}
