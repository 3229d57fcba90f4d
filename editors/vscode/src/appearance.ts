// Chooses the icon, the words and the click with which the status bar shows a verdict.

import type { Verdict } from "./protocol";

export interface Appearance {
  icon: string;
  text: string;
  tooltip: string;
  command: string;
}

type Click = Pick<Appearance, "tooltip" | "command">;

export const OPEN_FORMULA: Click = { tooltip: "Open the formula", command: "tierce.openFormula" };

const SHOW_TIERS: Click = { tooltip: "Show the tiers", command: "tierce.showTiers" };

function icon({ state, claims, progress, pending }: Verdict): string {
  if (state === "checking") return "sync~spin";
  if (state === "invalid") return "warning";
  // A formula without a model is as it should be if its claims say so.
  if (claims?.failed || (state === "unsat" && !claims)) return "error";
  if (state !== "unknown" && !claims?.open) return "pass";
  return progress || (pending && claims?.open) ? "sync~spin" : "question";
}

/** Returns the click that deals with what is wrong or undecided, if anything is. */
function remedy({ state, previous, claims, progress, pending }: Verdict): Click | undefined {
  const cancel = { tooltip: "Cancel solving", command: "tierce.cancelSolving" };
  if (state === "checking" && progress) return cancel;
  if ((previous ?? state) === "unsat")
    return { tooltip: "Go to the conflict", command: "tierce.goToConflict" };
  if (state === "checking") return undefined;
  if (state === "invalid") return { tooltip: "Go to the first problem", command: "tierce.goToProblem" };
  if (claims?.failed) return { tooltip: "Show the first failed claim", command: "tierce.showFailedClaim" };
  if (state !== "unknown" && !claims?.open) return undefined;
  if (progress) return cancel;
  return pending
    ? undefined
    : { tooltip: "Solve longer, if time ran out", command: "tierce.settleUndecided" };
}

/** `isInView` says that the formula is the active file. */
export function appearanceOf(verdict: Verdict, isInView: boolean): Appearance {
  const text = verdict.progress ? `${verdict.text} (${verdict.progress})` : verdict.text;
  return { icon: icon(verdict), text, ...(remedy(verdict) ?? (isInView ? SHOW_TIERS : OPEN_FORMULA)) };
}
