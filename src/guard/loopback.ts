// The everyday permission rules allow curl to localhost. They are globs, which also fit a call that goes elsewhere.

import { readFlags } from '../system/shell/flags';
import { type Invocation, UNKNOWN } from '../system/shell/invocation';
import { listSome } from '../system/text/text';
import type { Hazard } from './context';

/** It also covers the looser `curl * localhost*`, which a project's settings may hold. */
const FITS_RULES = /(localhost|127\.0\.0\.1)[:/]|(^| |http:\/\/)(localhost|127\.0\.0\.1)/;
const LOOPBACK = /^(\w+:\/\/)?([\w.:%-]*@)?(localhost|127\.0\.0\.\d{1,2}|0\.0\.0\.0|\[::1\])(:[\d\0]*)?([/?#]|$)/i;

/** The value of an option that is missing here is taken for an address, and so is stopped. */
const VALUED = `-A -b -c -C -d -D -e -E -F -H -m -o -r -T -u -w -X -y -Y -z --url --url-query --request --header --json
  --data --data-raw --data-binary --data-ascii --data-urlencode --form --form-string --upload-file --range
  --user --user-agent --referer --cookie --cookie-jar --oauth2-bearer --cacert --cert --key --request-target
  --output --output-dir --dump-header --write-out --stderr --trace --trace-ascii --limit-rate --max-filesize
  --max-time --connect-timeout --max-redirs --retry --retry-delay --retry-max-time --noproxy --parallel-max`;
/** With these, the address does not say where the request goes. */
const DETOURS = `-x -K --proxy --preproxy --proxy1.0 --socks4 --socks4a --socks5 --socks5-hostname --config --expand-url
  --connect-to --resolve --alt-svc --doh-url --dns-servers --unix-socket --abstract-unix-socket`;
const DETOUR_VARIABLE = /^((https?|all)_proxy|CURL_HOME)$/i;

export function loopbackHazards({ name, args, env, indirect }: Invocation): Hazard[] {
  if (name !== 'curl' || indirect || !FITS_RULES.test(args.join(' '))) return [];
  const { operands, has, values } = readFlags(args, `${VALUED} ${DETOURS}`);
  const elsewhere = [
    ...DETOURS.split(/\s+/).filter((option) => has(option)),
    ...Object.keys(env).filter((variable) => DETOUR_VARIABLE.test(variable) && env[variable]),
    ...[...operands, ...values('--url')].filter((address) => !LOOPBACK.test(address)),
  ];
  if (elsewhere.length === 0) return [];
  const loss = `let curl reach beyond localhost (${listSome(elsewhere, 3).replaceAll(UNKNOWN, '…')})`;
  const safer = 'A call that names localhost must go only there: write each address out, with no proxy or config file.';
  return [{ class: 'download', loss, safer }];
}
