// The settings that the views of a question share. Each leads to a new address.
import {captionOf, isIdentifier, isYear, parseFilter} from './columns.js';
import {action, capitalised, h, select, shortened} from './dom.js';
import {api, changed, go, place, request} from './site.js';

const SIGNS = new Map([['=', ':'], ['>=', ' ≥'], ['<=', ' ≤'], ['!=', ' ≠']]);

/** The names of the index's elements, or of its attributes, the commonest first. */
export async function commonNames(ofAttributes, signal) {
  const counts = new Map();
  for (const {path, count} of (await api('paths', {limit: 1000}, signal)).rows) {
    const name = path.slice(path.lastIndexOf('/') + 1);
    if (name.startsWith('@') === ofAttributes) counts.set(name, count + (counts.get(name) || 0));
  }
  return [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
}

export function choice(text, name, options, chosen) {
  const control = select(name, options, chosen || '');
  control.addEventListener('change', () => go(changed({[name]: control.value})));
  return h('label', {}, text, ' ', control);
}

/** A form of one input. `valuesFor` turns what was typed into the address's values. */
export function entry(text, attributes, valuesFor = value => ({[attributes.name]: value})) {
  const input = h('input', {autocapitalize: 'off', spellcheck: 'false', ...attributes});
  const apply = event => {
    event.preventDefault();
    go(changed(valuesFor(input.value.trim())));
  };
  return h('form', {onsubmit: apply}, h('label', {}, text, ' ', input));
}

/** Sets `in`, to XPath or to an element's name. It offers the commonest names, once somebody asks. */
export function elementsEntry(text, here, placeholder) {
  const form = entry(text, {name: 'in', value: here.in, list: 'names', placeholder},
    value => ({in: value.replace(/^[^/([]+$/, '//$&'), focused: ''}));
  const names = form.appendChild(h('datalist', {id: 'names'}));
  form.addEventListener('focusin', () => commonNames(false).then(
    all => names.append(...all.map(name => h('option', {value: `//${name}`}))), () => names.remove()),
  {once: true});
  return form;
}

/** `own` are the view's own orders, of which the first is the usual one. */
export function sortChoice(here, columns, own) {
  const ways = column => {
    if (isYear(column) || column.type === 'date') return [[':desc', 'newest first'], ['', 'oldest first']];
    return column.type === 'text' ? [['', 'A to Z']] : [[':desc', 'highest first'], ['', 'lowest first']];
  };
  const orders = [...own, ...columns.filter(column => column.type !== 'list' && !isIdentifier(column))
    .flatMap(column => ways(column).map(([way, text]) => [column.name + way, `${column.name}, ${text}`]))];
  if (here.sort && !orders.some(([key]) => key === here.sort)) orders.push([here.sort, here.sort]);
  return choice('Sort by', 'sort', orders, here.sort);
}

/** The filters in force, each a link that lifts it. */
export function filterChips(here) {
  const chip = filter => {
    const {name, operator, value} = parseFilter(filter);
    const text = `${captionOf(name)}${SIGNS.get(operator) || ` ${operator}`} ${shortened(value, 60)}`;
    return h('a.chip', {
      href: changed({filter: here.filter.filter(other => other !== filter)}),
      'aria-label': `Remove the filter ${text}`,
    }, text, ' ×');
  };
  return here.filter.length > 0 && h('p.chips', {}, here.filter.map(chip),
    here.filter.length > 1 && h('a', {href: changed({filter: []})}, 'Clear all'));
}

/** The words that a hint offers in place of a missing one become links to the query with each. */
function hintParts(hint) {
  const [, lead, missing, nearest] =
    /^(no document has the word '(.+?)'; the nearest \w+ )(.*)$/.exec(hint) || [];
  const {q = ''} = place();
  const at = missing ? q.toLowerCase().indexOf(missing.toLowerCase()) : -1;
  if (at < 0) return capitalised(hint);
  const link = word =>
    h('a', {href: changed({q: q.slice(0, at) + word + q.slice(at + missing.length)})}, word);
  const words = nearest.slice(1, -1).split("', '");
  return [capitalised(lead), words.flatMap((word, i) => [i > 0 && ', ', link(word)])];
}

export const notices = ({hints, warnings = []}) =>
  [...hints, ...warnings].map(text => h('p.notice', {}, hintParts(text)));

/** The file is fetched first, so that a refusal shows on the page and is not saved as a table. */
export function csvButton(name, values) {
  return action('button', 'Download CSV', async () => {
    const file = URL.createObjectURL(await (await request(name, {...values, format: 'csv'})).blob());
    h('a', {href: file, download: `${name}.csv`}).click();
    setTimeout(() => URL.revokeObjectURL(file), 60000);
  });
}
