// The built-in lessons, in the order of their files. A file's name, less its number, is its name in links for good.
import type { Lesson } from './format.ts';

const FILES = import.meta.glob<Lesson>('./data/*/*.json', { eager: true, import: 'default' });

export const COURSE = Object.entries(FILES).map(([path, lesson]) => {
  const [part, name] = path
    .split('/')
    .slice(2)
    .map((piece) => piece.replace(/^\d+-|\.json$/g, ''));
  return { part: part[0].toUpperCase() + part.slice(1).replaceAll('-', ' '), name, lesson };
});
