// Keeps users' text from being read as the workbench's markup.

/** Notifications turn `[label](command:name)` into a link and know no escape, so a zero-width space breaks it. */
export function forNotification(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

/** The status bar turns `$(name)` into an icon. */
export function forStatusBar(text: string): string {
  return text.replaceAll("$(", "$\u200b(");
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
