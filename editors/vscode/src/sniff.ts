// `.cnf` is also MySQL's and OpenSSL's extension, so content decides what is a formula.

/** Whether a header or a clause follows the comments; undefined if there are only comments. */
export function opensAsFormula(lines: Iterable<string>): boolean | undefined {
  for (const line of lines) {
    if (/^\s*[^\sc]/i.test(line)) {
      return /^\s*(p\s+cnf\b|[-+]?\d[-+\d\s,]*($|\s0\s+c))/i.test(line);
    }
  }
  return undefined;
}
