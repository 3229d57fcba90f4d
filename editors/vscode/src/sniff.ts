// Tells from a little of a text what it is. Other programs use the same endings, as MySQL and OpenSSL use
// `.cnf`, so a name is never enough.

import { createReadStream } from "node:fs";
import { text } from "node:stream/consumers";

const SNIFFED_BYTES = 1 << 20;

export function readOpening(file: string): Promise<string> {
  return text(createReadStream(file, { end: SNIFFED_BYTES - 1 }));
}

function firstStatement(lines: Iterable<string>): string | undefined {
  for (const line of lines) {
    if (/^\s*[^\sc]/i.test(line)) return line;
  }
  return undefined;
}

/** Whether a header or a clause follows the comments. It is undefined if there are only comments. */
export function opensAsFormula(lines: Iterable<string>): boolean | undefined {
  const line = firstStatement(lines);
  return line === undefined ? undefined : /^\s*(p\s+w?cnf\b|(h\s+)?[-+]?\d[-+\d\s,]*($|\s0\s+c))/i.test(line);
}

/** Whether a file opens as a proof, another certificate or a manifest does. */
export function opensAsCertificate(opening: string): boolean {
  const isBinaryProof = /^[adolfr].*\0/s.test(opening);
  const isTextProof = /^\s*([adofr]\s+)?-?\d[-\d\sdl]*$/.test(firstStatement(opening.split(/[\r\n]/)) ?? "");
  const isLabelled = /^tierce-(census|optimum|equivalence)\b|"tierce-(witness|claims)"/.test(opening);
  return isBinaryProof || isTextProof || isLabelled;
}

/**
 * Whether a line is certainly a comment on which no verdict or claim depends. A name has a digit or a truth
 * value, a claim has a digit or one of a few words, and what to count is said by the first word.
 */
export function isProse(line: string): boolean {
  return (
    /^c (?!\s*(p|pshow|pweight|t|ind|must)\b)/i.test(line) &&
    !/\d|expect|sat|model|solution|assum|true|false/i.test(line)
  );
}

/** Whether two texts differ at most as encodings and line ends make them, which leaves the formula alone. */
export function readsTheSame(first: string, second: string): boolean {
  const plain = (text: string) => text.replace(/[^\t\n\r -~]/g, "").replace(/\r\n?/g, "\n");
  return first === second || plain(first) === plain(second);
}
