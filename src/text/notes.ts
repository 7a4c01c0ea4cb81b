/** The command line's flags mean nothing on the page. */
export const withoutFlags = (note: string): string => note.replace(/ \(--[^)]*\)/g, '');
