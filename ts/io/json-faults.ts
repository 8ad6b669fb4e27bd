import { MOST_NESTING } from './limits.js';
import { REPEATED_KEY, TOO_DEEP, type TextFault } from './yaml-tree.js';

/** An object or a list that is open, with the key or the index that is being read. */
interface Level {
  names?: Set<string>;
  current: string | number;
}

/** Finds in valid JSON what `JSON.parse` lets pass: a repeated key, of which it keeps the last, and endless nesting. */
export function findJsonFault(text: string): TextFault | undefined {
  const open: Level[] = [];
  let [start, end] = [0, 0];
  for (let offset = 0; offset < text.length; offset++) {
    const character = text[offset];
    if (character === '"') {
      for (start = offset++; text[offset] !== '"'; offset++) if (text[offset] === '\\') offset++;
      end = offset + 1;
    } else if (character === '{' || character === '[') {
      open.push(character === '{' ? { names: new Set(), current: '' } : { current: 0 });
      if (open.length > MOST_NESTING) return { offset, key: '', problem: TOO_DEEP };
    } else if (character === '}' || character === ']') {
      open.pop();
    } else if (character === ',') {
      const level = open[open.length - 1];
      if (typeof level.current === 'number') level.current++;
    } else if (character === ':') {
      const level = open[open.length - 1];
      const name = JSON.parse(text.slice(start, end)) as string;
      level.current = name;
      if (level.names?.has(name))
        return { offset, key: open.map(({ current }) => current).join('.'), problem: REPEATED_KEY };
      level.names?.add(name);
    }
  }
  return undefined;
}
