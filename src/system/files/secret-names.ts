/** Every secret name holds one of these. Ruling a text out this way spares compiling the patterns below. */
const HINTS = [
  'env',
  'id_',
  '.pem',
  'key',
  '.p12',
  '.pfx',
  '.jks',
  '.ppk',
  'netrc',
  'pgpass',
  'pypirc',
  'credentials',
  'secret',
  'account',
  '.kube',
  '.docker',
  'hosts.yml',
  '.ssh',
  '.gnupg',
];
const SECRET = [
  /(^|\/)\.env([.-][^/]*)?$|(^|\/)(?!process\.|import\.meta\.)[\w.-]+\.env$/,
  /(^|\/)id_(rsa|dsa|ecdsa|ed25519)[\w-]*$|[^/]\.(pem|key|p12|pfx|jks|keystore|ppk)$/,
  /(^|\/)\.(netrc|pgpass|pypirc|git-credentials|credentials\.json)$/,
  /(^|\/)(credentials|secrets?|service[-_]?account[\w-]*|client_secret[\w.-]*)\.(json|ya?ml|toml)$/,
  /(^|\/)\.(aws\/credentials|kube\/config|docker\/config\.json|config\/gh\/hosts\.yml)$|(^|\/)\.(ssh|gnupg)(\/|$)/,
];
const EXAMPLE =
  /(^|[^a-z])(examples?|samples?|templates?|tmpl|tpl)([^a-z/][^/]*)?$|[.-](dist|defaults?)$|(^|\/)(dist|defaults?)\.env$/;
const PUBLIC =
  /[.-](schema|pub|md|[cm]?[jt]s)$|(^|[/._-])(public|cert|cacert|fullchain)[._-][^/]*$|\.ssh\/(known_hosts|config)$/;
/** example.com.key is the key of a site. */
const DOMAIN = /example\.(com|org|net)\b[^/]*$/;

const normal = (path: string): string => path.replaceAll('\\', '/').toLowerCase();

/** A file that shows a secret file's form without its values. */
export function isExample(path: string): boolean {
  return EXAMPLE.test(normal(path).replace(DOMAIN, (name) => name.slice('example'.length)));
}

/** Judges by name alone, so that it costs nothing before every tool call. */
export function looksSecret(path: string): boolean {
  const name = normal(path);
  const hasSecretName = HINTS.some((hint) => name.includes(hint)) && SECRET.some((pattern) => pattern.test(name));
  return hasSecretName && !PUBLIC.test(name) && !isExample(name);
}
