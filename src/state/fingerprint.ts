/** Equal for equal data, in whatever order a save or an edit has left its keys. */
export const fingerprint = (data: unknown): string | undefined =>
  JSON.stringify(data, (_, value: unknown) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
