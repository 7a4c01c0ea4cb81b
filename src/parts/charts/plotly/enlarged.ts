const SIZES = ['size', 'width', 'thickness'];

/** A plotly drawing with its type, lines and markers all larger, to be read across a room. */
export function enlarged<Part>(part: Part, scale: number): Part {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map((item: unknown) => enlarged(item, scale)) as Part;
  const entries = Object.entries(part).map(([key, value]: [string, unknown]) => [
    key,
    typeof value === 'number' && SIZES.includes(key) ? scale * value : enlarged(value, scale),
  ]);
  return Object.fromEntries(entries) as Part;
}
