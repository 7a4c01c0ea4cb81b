// A share link's fragment: "w1.<length>.<data>", where the data is the deflated JSON in URL-safe base 64.
import { deflateSync, Inflate, strToU8 } from 'fflate';
import { InputError } from '../../../src-worker/format/errors.ts';
import { checkFileSize, parseJson, parseWorkspace, valueAt } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { type View, viewSchema } from '../view.ts';

export interface Shared {
  workspace: Workspace;
  view: View;
}

export function pack(contents: object): string {
  const bytes = deflateSync(strToU8(JSON.stringify(contents)), { level: 9 });
  const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
  return `w1.${data.length}.${data}`;
}

/** A little at a time, so that a link cannot unpack past the limit. */
function inflate(bytes: Uint8Array): string {
  const decoder = new TextDecoder();
  let text = '';
  let size = 0;
  const inflater = new Inflate((chunk, final) => {
    size += chunk.length;
    checkFileSize(size, 'The link, unpacked,');
    text += decoder.decode(chunk, { stream: !final });
  });
  for (let at = 0; at < bytes.length; at += 1024)
    inflater.push(bytes.subarray(at, at + 1024), at + 1024 >= bytes.length);
  return text;
}

export function unpack(fragment: string): unknown {
  const [, format, length = '', data = ''] = /^w(\d+)(?:\.(\d*)(?:\.([\w-]*))?)?/.exec(fragment) ?? [];
  if (format !== '1') throw new InputError('The link was made by a newer smilebench.');
  if (!data || data.length < Number(length))
    throw new InputError(
      'The link is cut off, as mail and chat programs do to long ones. Ask for it again, or for the workspace as a file.',
    );
  let text: string;
  try {
    text = inflate(
      Uint8Array.from(atob(data.slice(0, Number(length)).replaceAll('-', '+').replaceAll('_', '/')), (letter) =>
        letter.charCodeAt(0),
      ),
    );
  } catch (error) {
    throw error instanceof InputError ? error : new InputError('The link is damaged.');
  }
  return parseJson(text, 'The link');
}

export const encodeLink = (shared: Shared): string => pack(shared);

export function decodeLink(fragment: string): Shared {
  const shared = unpack(fragment);
  return {
    workspace: parseWorkspace(valueAt(shared, ['workspace'])),
    view: viewSchema.parse({ ...(valueAt(shared, ['view']) as object) }),
  };
}
