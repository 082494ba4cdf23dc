// The index's columns, and filters on them. A filter is spelled as for the command: `year>=2015`.
import {capitalised, h, shortened} from './dom.js';
import {api} from './site.js';

const ITEMS_SHOWN = 3;
const MOST_CHARACTERS = 70;

/** The title is no part of these, as it has a place of its own wherever a document is named. */
export async function indexColumns(signal) {
  return (await api('columns', {limit: 1000}, signal)).rows.filter(column => column.name !== 'title');
}

export const isYear = column => column.type === 'integer' && /year/i.test(column.name);
export const isIdentifier = column => /(^|_)(id|doi|pmid|pmcid?|isbn|url|uri|link|key)$/i.test(column.name);

/** The column `title` may be of any type, and empty. */
export const titleOf = row => [row.title].flat().join('; ');

export const captionOf = name => capitalised(name.replace(/_/g, ' '));

/** A bare number says nothing unless it is a year, so it gets its column's name. */
function briefText(column, value) {
  if (Array.isArray(value)) {
    const rest = value.length - ITEMS_SHOWN;
    return value.slice(0, ITEMS_SHOWN).map(item => shortened(item, MOST_CHARACTERS)).join('; ') +
      (rest > 0 ? ` +${rest}` : '');
  }
  if (typeof value === 'number') return isYear(column) ? String(value) : `${column.name} ${value}`;
  if (typeof value === 'boolean') return value ? column.name : '';
  return column.type === 'date' && value ? value.slice(0, 10) : shortened(value || '', MOST_CHARACTERS);
}

/** A row's columns in one line. */
export function columnLine(columns, row) {
  const parts = columns.map(column => [column, briefText(column, row[column.name])])
    .filter(([column, text]) => text && text !== row.doc && !isIdentifier(column));
  return parts.length > 0 &&
    h('p.columns', {}, parts.map(([column, text]) => h('span', {title: column.name}, text)));
}

/** Quotes keep a value's first character from being read as part of the operator. */
export function filterOf(name, operator, value) {
  return `${name}${operator}${/^([=!<>~:"'\s]|$)|\s$/.test(value) ? `"${value}"` : value}`;
}

export function parseFilter(filter) {
  const [, name, operator, value] = /^([^=!<>]*)([=!<>]*)([^]*)$/.exec(filter);
  return {name: name.trim(), operator, value: value.trim().replace(/^(["'])([^]*)\1$/, '$2')};
}

export const filtersBut = (filters, name) => filters.filter(filter => parseFilter(filter).name !== name);
