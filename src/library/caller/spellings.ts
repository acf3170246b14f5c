// The names that tools give to sources.

/** Whether a bundler made up this name, as in `webpack://app/./src/main.js`. */
export function isBaseless(name: string): boolean {
  return name.includes("://") && /^(?!(file|https?):)[a-z][\w+.-]+:\/\//.test(name);
}

/** The ways in which tools spell a file's name: as it is, with a query, percent-encoded wholly or in its spaces. */
export function spellings(name: string): string[] {
  if (!/[?#%]/.test(name)) return [name];
  const forms = [name, name.replace(/\?[^/]*$/, ""), name.replace(/[?#].*$/s, "")];
  const decoded = (form: string): string[] => [
    percentDecoded(form).toString(),
    form.replaceAll("%20", " "),
  ];
  return [...new Set([...forms, ...forms.flatMap(decoded)])];
}

const PERCENT = 37;

/** A `%` that starts no escape stays. */
export function percentDecoded(text: string): Buffer {
  try {
    return Buffer.from(decodeURIComponent(text));
  } catch {
    const bytes = Buffer.from(text);
    let length = 0;
    for (let at = 0; at < bytes.length; at++) {
      const isPercent = bytes[at] === PERCENT;
      const decoded = isPercent ? hexDigit(bytes[at + 1]) * 16 + hexDigit(bytes[at + 2]) : NaN;
      const isEscape = !Number.isNaN(decoded);
      bytes[length++] = isEscape ? decoded : bytes[at]!;
      if (isEscape) at += 2;
    }
    return bytes.subarray(0, length);
  }
}

function hexDigit(code = 0): number {
  return parseInt(String.fromCharCode(code), 16);
}
