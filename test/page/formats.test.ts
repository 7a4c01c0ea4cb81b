// The samples are frozen: users hold files, links and saves like them. A new format adds samples, and changes none.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseWorkspace } from '../../src-worker/workspace/parse.ts';
import { decodeLink, encodeLink } from '../../src/state/keeping/link.ts';
import { readSave, type Save } from '../../src/state/keeping/saves.ts';

const sample = (name: string): string => readFileSync(`test/fixtures/${name}`, 'utf8');
const SAVE = JSON.parse(sample('autosave-1.json')) as Save;
const LINK = sample('link-1.txt').trim();

test('a format 1 file opens whole', () => {
  expect(parseWorkspace(sample('file-1.json'))).toEqual(JSON.parse(sample('file-1.json')));
});

test('a format 1 link opens whole, and is shared again whole', () => {
  const shared = decodeLink(LINK);
  expect(shared.workspace).toEqual(SAVE.workspace);
  expect(shared.view).toMatchObject(SAVE.view);
  expect(decodeLink(encodeLink(shared))).toEqual(shared);
});

test('a format 1 autosave opens whole', () => {
  expect(readSave('id', SAVE).save).toMatchObject(SAVE);
});

test('a link cut at any place says so', () => {
  for (let length = 2; length < LINK.length; length++)
    expect(() => decodeLink(LINK.slice(0, length))).toThrow('cut off');
});

test('a link opens with a sentence’s punctuation after it', () => {
  expect(decodeLink(`${LINK}).`)).toEqual(decodeLink(LINK));
});

test('a damaged or newer link says so', () => {
  expect(() => decodeLink('w1.4.____')).toThrow('damaged');
  expect(() => decodeLink(LINK.replace('w1', 'w2'))).toThrow('newer');
});

test.each([null, 'text', 7, [], { format: 1 }, { ...SAVE, format: 2 }])(
  'an unreadable save is kept with a reason: %#',
  (raw) => {
    expect(readSave('id', raw)).toMatchObject({ raw, problem: expect.any(String) });
  },
);
