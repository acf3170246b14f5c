// Which files look like secrets. We know keys and settings files, and not every secret.
import { basename } from "node:path";
import { isFile } from "../../../shared/disk/look.js";
import { endingIn, JS_FILE, SUFFIX } from "../../../shared/layout/suffixes.js";
import { readNearby } from "../../../shared/text/encoding.js";
import { startOf, textIfHolds } from "./peek.js";

const SETTINGS =
  /^\.env($|[.-])|\.env$|^\.(envrc|dev\.vars|npmrc|yarnrc(\.yml)?|netrc|pgpass|pypirc|git-credentials|htpasswd|ssh|aws)$/i;
const SAMPLE = /[.-](example|sample|template)\b|^(example|sample)\./i;
const KEY_SUFFIX = /\.(key|p8|p12|pfx|ppk|jks|keystore|gpg|kdbx|tfvars|tfstate)$/i;
const KEY_NAME =
  /^id_(rsa|dsa|ecdsa|ed25519)$|^(token|client_secret.*)\.json$|(^|[._-])(secrets?|credentials?|service[-_]?account(-?key)?|(private|api)[-_]?key)((\.\w+)?\.(json|ya?ml|toml|ini|txt))?$/i;

/** What editors, file managers, archivers and people add to the name of a copy. */
const COPY_MARKS = [
  /[._-](bak|backup|bkp|old|orig|original|save|saved|copy|prev|tmp|sw[op]|disabled)[\d._-]*(?=(\.\w+)?$)/i,
  /( -)? (copy|kopie|\(\d+\))( \(?\d+\)?)?(?=(\.\w+)?$)/i,
  /(~\d*~?|#|[._-]\d[\d._T-]*)$/,
  /^(#|\.#|copy of )/i,
  /\.(gz|bz2|xz|zst|zip|7z|tar|tgz|b64|base64)$/i,
];

/** A file's name, and those of the files that it may be a copy of: `server.key` for `server.key.bak`. */
function namesOf(path: string): string[] {
  const names = new Set([basename(path)]);
  for (const name of names) for (const mark of COPY_MARKS) names.add(name.replace(mark, ""));
  return [...names];
}

const ENV_WORD = /(^|[^a-z\d])env([^a-z\d]|$)/i;
/** Code, and the pages, styles and pictures of a site, may be called `env` too. */
const NO_SETTINGS = endingIn(
  SUFFIX.script,
  SUFFIX.component,
  SUFFIX.style,
  "map|css|html?|mdx?|rsc|wasm|svg|png|jpe?g|gif|webp",
);

function hasEnvName(path: string): boolean {
  const name = basename(path);
  if (!ENV_WORD.test(name) || /(example|sample|template)$|^(example|sample)\./i.test(name))
    return false;
  const isScript = (): boolean => NO_SETTINGS.test(name) || startOf(path).startsWith("#!");
  return isFile(path) && !isScript();
}

/** Files that exist to hold secrets, whether git ignores them or not. */
export function holdsSecrets(path: string): boolean {
  if (hasEnvName(path)) return true;
  return !SAMPLE.test(basename(path)) && namesOf(path).some((name) => SETTINGS.test(name));
}

export function isNamedLikeKey(path: string): boolean {
  const isKeys = (name: string): boolean => KEY_SUFFIX.test(name) || KEY_NAME.test(name);
  return !SAMPLE.test(basename(path)) && namesOf(path).some(isKeys);
}

const KEY_HEADER = /-----BEGIN [A-Z ]*PRIVATE KEY(?: BLOCK)?-----|^PuTTY-User-Key-File-\d/;

/** The first line of a key, also as it stands in a string, in YAML or after the headers of an encrypted one. */
const lineAfterHeader = (length: number): RegExp =>
  new RegExp(
    String.raw`PRIVATE KEY(?: BLOCK)?-----(?:\\+[rn]|[\s"'+,]|[\w-]+: [^\n\\]*){0,99}[\w+/=-]{${length}}`,
  );
const [ANY_LINE, REAL_LINE] = [lineAfterHeader(8), lineAfterHeader(40)];

/** Whether a text file holds a private key's block. Code and prose may mention a header, and an example may have a stand-in for the rest. */
function holdsKeyBlock(path: string): boolean {
  const text = textIfHolds(path, ["PRIVATE KEY", "PuTTY-User-Key"]);
  if (text === undefined || !KEY_HEADER.test(text)) return false;
  const name = basename(path);
  if (SAMPLE.test(name) || /\.(mdx?|html?)$/i.test(name)) return REAL_LINE.test(text);
  const isForKeys = namesOf(path).some((each) => /\.(pem|json|txt|asc)$|^[^.]+$/i.test(each));
  return isForKeys || text.startsWith("PuTTY") || ANY_LINE.test(text);
}

/** Files that look like keys, by their names or by what they hold. */
export function looksLikeKey(path: string): boolean {
  if (isNamedLikeKey(path) || holdsKeyBlock(path)) return true;
  // Certificates have this suffix too, and each starts with a header.
  const isPem = namesOf(path).some((name) => /\.pem$/i.test(name));
  return isPem && textIfHolds(path, [""])?.includes("-----BEGIN") === false;
}

/** Whether a key stands in a script's string, so that the script is code all the same. */
export function holdsKeyInString(path: string): boolean {
  return JS_FILE.test(path) && /["'`]\s*-----BEGIN [A-Z ]*PRIVATE KEY/.test(readNearby(path));
}

const REGISTRY_LOGIN =
  /(_auth|token|password|authIdent|\bkey)\w*["']?[ \t]*[=: ][ \t]*\S|:\/\/[^\s/]+@/i;

/** Some registries put the token into the path of their URL, where nothing tells it from a name. */
const URL_WITH_PATH = /\/\/[^\s/]+\/[^\s"':]|\/\/[^\s?]+\?\S/;

/** Whether a package manager's file is seen to hold settings, and no credential. A reference to a variable is none. */
export function holdsPlainSettings(file: string): boolean {
  const text = readNearby(file);
  const withoutVariables = text
    .replace(/[=:]\s*["']?\$\{[\w?:-]+\}["']?[ \t]*$/gm, "")
    .replace(/\/\$\{[\w?:-]+\}/g, "");
  return (
    text.trim() !== "" &&
    ![REGISTRY_LOGIN, URL_WITH_PATH].some((each) => each.test(withoutVariables))
  );
}

/** For an ignored module that somebody wrote. In built code such a name says nothing. */
export function looksLikeSecretModule(path: string): boolean {
  return looksLikeKey(path) || looksLikeKey(path.replace(/\.[cm]?[jt]s$/, ".json"));
}

const SECRET_WORD = String.raw`(token|passw(or)?d|(?<![a-z])pass|pwd|secret|(api|access|private)[-_]?key|credential)`;

/** How a credential is written in any kind of file. */
const CREDENTIALS = [
  new RegExp(String.raw`${SECRET_WORD}\w{0,20}["']?\s{0,9}[:=]\s{0,9}["'\x60][^"'\x60\s]`, "i"),
  /:\/\/[^\s/:@]{0,99}:[^\s/@$]{1,199}@/, // a URL with a password
  /PRIVATE KEY-----/i,
];

/**
 * YAML, INI, a properties file, a connection string and XML need no quotes. In code, such a value
 * is a variable's name. `$` and `<` start a reference to a value that is kept elsewhere.
 */
const UNQUOTED_CREDENTIAL = new RegExp(
  String.raw`${SECRET_WORD}(s|[-_]?key(_base)?)?([ \t]{0,9}[:=][ \t]{0,9}|>\s{0,9})[^\s$<#;"'{]`,
  "i",
);

/** Whether an ignored file that somebody wrote holds what looks like a token or a password. */
export function holdsCredential(file: string): boolean {
  const text = readNearby(file);
  if (CREDENTIALS.some((each) => each.test(text))) return true;
  return !NO_SETTINGS.test(file) && UNQUOTED_CREDENTIAL.test(text);
}
