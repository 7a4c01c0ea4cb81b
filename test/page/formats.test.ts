// The samples are frozen: users hold files, links and saves like them. A new format adds samples, and changes none.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { price } from '../../src-worker/index.ts';
import { parseWorkspace } from '../../src-worker/workspace/parse.ts';
import { decodeLink, encodeLink } from '../../src/state/keeping/link.ts';
import { readSave, type Save } from '../../src/state/keeping/saves.ts';
import { parseLesson, stageOf } from '../../src/views/lessons/format.ts';

const sample = (name: string): string => readFileSync(`test/fixtures/${name}`, 'utf8');
const SAVE = JSON.parse(sample('autosave-1.json')) as Save;
const LINK = sample('link-1.txt').trim();

describe.each(['1', '1-desk'])('the sample %s', (name) => {
  const save = JSON.parse(sample(`autosave-${name}.json`)) as Save;

  test('opens whole as a file', () => {
    expect(parseWorkspace(sample(`file-${name}.json`))).toEqual(JSON.parse(sample(`file-${name}.json`)));
  });

  test('opens whole as a link, and is shared again whole', () => {
    const shared = decodeLink(sample(`link-${name}.txt`).trim());
    expect(shared.workspace).toEqual(save.workspace);
    expect(shared.view).toMatchObject(save.view);
    expect(decodeLink(encodeLink(shared))).toEqual(shared);
  });

  test('opens whole as an autosave', () => {
    expect(readSave('id', save).save).toMatchObject(save);
  });
});

test('every trade of the desk sample still has a price', () => {
  const { results } = price(sample('file-1-desk.json'), { models: ['lv'] });
  expect(results.filter(({ pv }) => Number.isFinite(pv))).toHaveLength(13);
});

test('a lesson that visits every tab opens each step on its own view', () => {
  const lesson = parseLesson(sample('lesson-1-tabs.json'));
  lesson.steps.forEach(({ view = {} }, step) => expect(stageOf(lesson, step).view).toMatchObject(view));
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
