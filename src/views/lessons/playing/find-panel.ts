// Which panel a step's `show` means.

interface Named {
  id?: string;
  title: string | null;
}

/** "One node’s weights" gives "one-nodes-weights". */
const idFromTitle = (title: string): string =>
  title
    .toLowerCase()
    .replaceAll('’', '')
    .split(/[^a-z\d]+/)
    .filter(Boolean)
    .join('-');

/** By its id, by its title, or by the title that its id was made from. Without WebGL a surface is only its heat map. */
export function findPanel<Panel extends Named>(panels: Panel[], name: string): Panel | undefined {
  const withId = (wanted: string): Panel | undefined => panels.find(({ id }) => id === wanted);
  const withTitle = (wanted: string): Panel | undefined => panels.find(({ title }) => title === wanted);
  const itself = withId(name) ?? withTitle(name) ?? withId(idFromTitle(name));
  return itself ?? withId(`${name}-heat-map`) ?? withTitle(`${name}, heat map`);
}
