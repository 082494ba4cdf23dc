// The columns of a table. In an address, one is the name of a field, or `NAME[:TYPE]=XPATH`.
import {api} from './site.js';

export const TYPES = ['text', 'list', 'integer', 'number', 'date', 'boolean'];

/** The table links each row to its place with these, so no column may hide them. */
export const PLACE_FIELDS = ['doc', 'label'];

const ROWS_SAMPLED = 100;

export function parseColumn(text) {
  const [, name, type = 'text', xpath] = /^([^:=]*)(?::([^=]*))?(?:=([^]*))?$/.exec(text);
  return {name, type, xpath};
}

export const spelled = ({name, type, xpath}) =>
  (xpath === undefined ? name : `${name}${type === 'text' ? '' : `:${type}`}=${xpath}`);

/** A name like `wanted` that a column may have, and that is none of `taken`. */
export function freeName(wanted, taken) {
  const base = wanted.replace(/[,:=!<>~[(]/g, '_').trim() || 'column';
  let name = base;
  for (let n = 2; taken.includes(name) || PLACE_FIELDS.includes(name); ++n) name = `${base}_${n}`;
  return name;
}

/** The XPath that leads from an element at the path `from` to those at the path `to`. */
export function pathBetween(from, to) {
  const [here, there] = [from, to].map(path => path.split('/').slice(1));
  let shared = 0;
  while (shared < here.length && here[shared] === there[shared]) ++shared;
  // Rows such as //p lie at many paths, and a click under any of them means the same.
  const namesake = there.lastIndexOf(here[here.length - 1]);
  if (shared === here.length) return there.slice(shared).join('/') || '.';
  if (namesake >= shared) return there.slice(namesake + 1).join('/') || '.';
  if (shared === 0) return to;
  return [`ancestor::${here[shared - 1]}[1]`, ...there.slice(shared)].join('/');
}

/** The narrowest type that loses nothing of the first rows. A leading zero marks a code, not a number. */
export async function likelyType({name, values}, xpath) {
  const column = `sample:list=${xpath}`;
  const cells = (await api(name, {...values, column, limit: ROWS_SAMPLED})).rows.map(row => row.sample);
  if (cells.some(cell => cell.length > 1)) return 'list';
  const items = cells.flat();
  const allAre = pattern => items.length > 0 && items.every(item => pattern.test(item));
  if (allAre(/^-?(0|[1-9]\d{0,14})$/)) return 'integer';
  if (allAre(/^-?(0|[1-9]\d{0,14})(\.\d+)?$/)) return 'number';
  return allAre(/^\d{4}-\d\d-\d\d(T[\d:.]+Z?)?$/) ? 'date' : 'text';
}
