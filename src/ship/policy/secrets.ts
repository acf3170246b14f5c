// Which files look like secrets.
import { basename } from "node:path";
import { readCode, statOfGuess } from "../../shared/disk/look.js";
import { readSource } from "../../shared/text/encoding.js";

const SETTINGS =
  /^\.env($|[.-])|\.env$|^\.(envrc|dev\.vars|npmrc|yarnrc(\.yml)?|netrc|pgpass|pypirc|git-credentials|htpasswd|ssh|aws)$/i;
const SAMPLE = /[.-](example|sample|template)\b|^(example|sample)\./i;
const KEY_SUFFIX = /\.(key|p8|p12|pfx|ppk|jks|keystore|gpg|kdbx|tfvars|tfstate)$/i;
const KEY_NAME =
  /^id_(rsa|dsa|ecdsa|ed25519)$|^(token|client_secret.*)\.json$|(^|[._-])(secrets?|credentials?|service[-_]?account(-?key)?|(private|api)[-_]?key)((\.\w+)?\.(json|ya?ml|toml|ini|txt))?$/i;

/** Files that exist to hold secrets, whether git ignores them or not. */
export function holdsSecrets(path: string): boolean {
  return SETTINGS.test(basename(path)) && !SAMPLE.test(basename(path));
}

/** Files that look like keys. One that is committed is taken to be meant for everyone. */
export function looksLikeKey(path: string): boolean {
  const name = basename(path);
  if (KEY_SUFFIX.test(name) || KEY_NAME.test(name)) return !SAMPLE.test(name);
  if (!/\.(pem|json|txt|asc)$|^[^.]+$/i.test(name)) return false;
  const stats = statOfGuess(path);
  if (!stats?.isFile() || stats.size > 20_000) return false;
  const text = readCode(path) ?? "";
  return (
    /-----BEGIN [A-Z ]*PRIVATE KEY/.test(text) ||
    (/\.pem$/i.test(name) && !text.includes("-----BEGIN"))
  );
}

/** For an ignored module that somebody wrote. In built code such a name says nothing. */
export function looksLikeSecretModule(path: string): boolean {
  return looksLikeKey(path) || looksLikeKey(path.replace(/\.[cm]?[jt]s$/, ".json"));
}

const CREDENTIAL =
  /(token|passw(or)?d|\bpass|pwd|secret|(api|access|private)[-_]?key|credential)\w{0,20}["']?\s{0,9}[:=]\s{0,9}["'`][^"'`\s]|:\/\/[^\s/:@]{0,99}:[^\s/@$]{1,199}@|PRIVATE KEY-----/i;

/** Whether an ignored file that somebody wrote holds what looks like a token or a password. */
export const holdsCredential = (file: string): boolean => CREDENTIAL.test(readText(file));

function readText(file: string): string {
  try {
    return readSource(file);
  } catch {
    return readCode(file) ?? "";
  }
}
