// The messages that the server adds to the Language Server Protocol.

import {
  NotificationType,
  RequestType,
  type Position,
  type Range,
  type TextDocumentIdentifier,
} from "vscode-languageclient";

type State = "checking" | "sat" | "unsat" | "unknown" | "invalid";

export interface Verdict {
  state: State;
  text: string;
  /** The state before the edit, which is given only while the state is `checking`. */
  previous?: State | null;
  /** Whether more findings may come. */
  pending?: boolean;
  /** A failed claim is false or not understood, and an open claim is undecided. */
  claims?: { total: number; failed: number; open: number } | null;
  progress?: string | null;
}

export interface Status extends Verdict {
  uri: string;
  version: number;
}

export interface Place {
  range: Range;
  message: string;
}

/** The clauses or variables that show a conflict or refute a claim. */
export interface Evidence {
  version: number;
  places: Place[];
  /** The lines of the generator that made the clauses. */
  sources: (Place & { uri: string })[];
}

interface AboutDocument {
  textDocument: TextDocumentIdentifier;
}

export const STATUS = new NotificationType<Status>("tierce/status");

export const FOCUS = new NotificationType<AboutDocument>("tierce/focus");

export const SHOW = new RequestType<
  AboutDocument & { position?: Position; format: "svg" | "text" },
  { version: number; content: string } | null,
  void
>("tierce/show");

export const CONFLICT = new RequestType<AboutDocument, Evidence | null, void>("tierce/conflict");

export const UNPACK = new RequestType<{ uri: string }, { text: string }, void>("tierce/unpack");

export function about(uri: { toString(): string }): AboutDocument {
  return { textDocument: { uri: uri.toString() } };
}
