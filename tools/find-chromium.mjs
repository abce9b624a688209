import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';

const MODULES = fileURLToPath(new URL('../node_modules', import.meta.url));
const ON_MACOS = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function installed() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? [...onPath, ON_MACOS].find((path) => existsSync(path));
}

/** The npm package has a Chromium for Linux on x64, with its libraries and a font. It is unpacked once. */
function packaged() {
  const archives = realpathSync(join(MODULES, '@sparticuz/chromium/bin'));
  const { version } = JSON.parse(readFileSync(join(archives, '../package.json'), 'utf8'));
  const folder = join(MODULES, '.cache', `chromium-${version}`);
  if (!existsSync(folder)) {
    mkdirSync(dirname(folder), { recursive: true });
    const draft = mkdtempSync(folder);
    const unpack = (name) => brotliDecompressSync(readFileSync(join(archives, `${name}.br`)));
    writeFileSync(join(draft, 'chromium'), unpack('chromium'), { mode: 0o755 });
    for (const name of ['al2023.tar', 'fonts.tar', 'swiftshader.tar'])
      execFileSync('tar', ['-xf', '-', '--no-same-owner'], { cwd: draft, input: unpack(name) });
    writeFileSync(join(draft, 'fonts.conf'), '<fontconfig><dir prefix="relative">fonts</dir></fontconfig>\n');
    renameSync(draft, folder);
  }
  const env = { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder };
  return { executablePath: join(folder, 'chromium'), env };
}

/** How to start a Chromium, as options for Playwright; nothing if there is none. */
export function findChromium() {
  const executablePath = installed();
  if (executablePath) return { executablePath };
  return process.platform === 'linux' && process.arch === 'x64' ? packaged() : undefined;
}
