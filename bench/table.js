// The benchmark prints Markdown tables.
export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function heading(...titles) {
  console.log();
  row(...titles);
  row(...titles.map(() => '---'));
}

export function time(milliseconds) {
  if (milliseconds < 0.01) return `${(1e6 * milliseconds).toPrecision(3)} ns`;
  const [value, unit] = milliseconds < 1000 ? [milliseconds, 'ms'] : [milliseconds / 1000, 's'];
  return `${Number(value.toPrecision(3))} ${unit}`;
}
