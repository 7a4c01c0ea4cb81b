// The colours of every chart, in light and in dark.
import { clamp } from '../../../src-worker/numerics/arrays.ts';
import { MODEL_INFO } from '../../state/models.ts';
import type { Series, Sheet } from './figure.ts';

export interface Theme {
  /** 0 in light and 1 in dark. */
  shade: number;
  paper: string;
  text: string;
  faint: string;
  grid: string;
  wall: string;
  alert: string;
  middle: string;
  /** From early to late. It lightens all the way, so that the order reads without the key. */
  ramp: string[];
}

const LIGHT: Theme = {
  shade: 0,
  paper: '#ffffff',
  text: '#1c2430',
  faint: '#5b6676',
  grid: '#e6e9ee',
  wall: '#d3d8e0',
  alert: '#c62828',
  middle: '#f3f1ec',
  ramp: ['#2b1d6b', '#2a5fa5', '#1f9e9a', '#84c04a'],
};
const DARK: Theme = {
  shade: 1,
  paper: '#171c24',
  text: '#e3e8ef',
  faint: '#9aa5b4',
  grid: '#2a323e',
  wall: '#3a4452',
  alert: '#ff8080',
  middle: '#39414d',
  ramp: ['#6560d8', '#3d97d6', '#3fcbb0', '#dcec7c'],
};

export const themeOf = (dark: boolean): Theme => (dark ? DARK : LIGHT);

const DISTINCT = (
  ['slv', 'heston', 'slv-chain', 'slv-mixed', 'lv-dupire', 'slv-ou', 'lv-grid', 'slv-mixed-hw', 'ts'] as const
).map((id) => MODEL_INFO[id].colours);
const HEIGHTS = ['#3b3f9e', '#2a72b5', '#1f9e9a', '#6bbd5b', '#f0cf3a'];

/** The colour at a share of the way through the stops. */
export function blend(stops: string[], share: number): string {
  const place = clamp(share, 0, 1) * (stops.length - 1);
  const first = Math.min(Math.floor(place), stops.length - 2);
  const channels = [1, 3, 5].map((at) => {
    const [from, to] = [first, first + 1].map((stop) => parseInt(stops[stop].slice(at, at + 2), 16));
    return Math.round(from + (to - from) * (place - first))
      .toString(16)
      .padStart(2, '0');
  });
  return `#${channels.join('')}`;
}

export function colourOf({ colour = 'market' }: Series, { text, alert, faint, shade, ramp }: Theme): string {
  if (colour === 'market' || colour === 'alert' || colour === 'quiet')
    return { market: text, alert, quiet: faint }[colour];
  if (typeof colour === 'string') return MODEL_INFO[colour].colours[shade];
  return 'index' in colour ? DISTINCT[colour.index % DISTINCT.length][shade] : blend(ramp, colour.ramp);
}

export const SHADING = 0.2;

/** From the lowest value to the highest. */
export function sheetColours({ centre, reversed, numbered, lines }: Sheet, { middle, paper }: Theme): string[] {
  const stops = centre === undefined ? HEIGHTS : ['#2166ac', '#67a9cf', middle, '#ef8a62', '#c0392b'];
  // Numbers and lines must be legible on every cell.
  const colours = numbered || lines ? stops.map((stop) => blend([paper, stop], 0.5)) : stops;
  return reversed ? colours.toReversed() : colours;
}
