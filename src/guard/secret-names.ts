const SECRET = new RegExp(
  [
    String.raw`(^|/)\.env([.-][^/]*)?$|(^|/)(?!process\.|import\.meta\.)[\w.-]+\.env$`,
    String.raw`(^|/)id_(rsa|dsa|ecdsa|ed25519)[\w-]*$|[^/]\.(pem|key|p12|pfx|jks|keystore|ppk)$`,
    String.raw`(^|/)\.(netrc|pgpass|pypirc|git-credentials|credentials\.json)$`,
    String.raw`(^|/)(credentials|secrets?|service[-_]?account[\w-]*|client_secret[\w.-]*)\.(json|ya?ml|toml)$`,
    String.raw`(^|/)\.(aws/credentials|kube/config|docker/config\.json|config/gh/hosts\.yml)$|(^|/)\.(ssh|gnupg)(/|$)`,
  ].join('|'),
  'i',
);
const PUBLIC =
  /[.-](example|sample|template|tmpl|dist|defaults?|schema|pub|md|[cm]?[jt]s)$|(^|[/._-])(example|sample|public|cert|cacert|fullchain)[._-][^/]*$|\.ssh\/(known_hosts|config)$/i;

/** Judges by name alone, so that it costs nothing before every tool call. */
export function looksSecret(path: string): boolean {
  const name = path.replaceAll('\\', '/');
  return SECRET.test(name) && !PUBLIC.test(name);
}
