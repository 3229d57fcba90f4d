// Keeps users' text from being read as the workbench's markup.

/** Notifications make a link of `[label](command:name)` and know no escape. A zero-width space breaks it. */
export function forNotification(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

/** The status bar, lenses and lists turn `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "$\u200b(");
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
