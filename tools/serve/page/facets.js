// Counts of all results by the index's columns. Each value is a link that filters by it.
import {captionOf, filterOf, filtersBut, isIdentifier, isYear, parseFilter} from './columns.js';
import {counted, h, number, problem, shortened} from './dom.js';
import {api, changed, go} from './site.js';

const VALUES_SHOWN = 6;
const MOST_VALUES = 30;
const MOST_CODES = 10;
const MOST_YEARS = 1000;
const MOST_BARS = 32;

const isCountable = column => /^(text|list|integer|boolean)$/.test(column.type) && !isIdentifier(column);

/**
 * Gives each column's rows. A column is counted without its own filters, so that a second value can be
 * chosen. Columns that differ in nothing else share a request.
 */
async function countValues(columns, name, values) {
  const requests = new Map();
  for (const column of columns) {
    const limit = isYear(column) ? MOST_YEARS : MOST_VALUES;
    const asked = {filter: filtersBut(values.filter, column.name), limit};
    const key = JSON.stringify(asked);
    if (!requests.has(key)) requests.set(key, {...values, ...asked, facet: []});
    requests.get(key).facet.push(column.name);
  }
  const answers = await Promise.all([...requests.values()].map(asked => api(name, asked)));
  const rows = answers.flatMap(answer => answer.rows);
  return columns.map(column => rows.filter(row => row.facet === column.name));
}

function valueList(column, rows, filters) {
  const chosen = filters.map(parseFilter).filter(each => each.name === column.name && each.operator === '=');
  const isChosen = row => chosen.some(each => each.value === String(row.value));
  const item = row => {
    const text = String(row.value);
    const own = filterOf(column.name, '=', text);
    const others = filters.filter(filter => {
      const {name, operator, value} = parseFilter(filter);
      return filterOf(name, operator, value) !== own;
    });
    return h('li', {}, h('a', {
      href: changed({filter: isChosen(row) ? others : [...others, own]}), name: own, title: text,
      'aria-current': isChosen(row) && 'true',
    }, h('span.choice', {}, shortened(text, 200)), ' ', h('span.count', {}, number(row.count))));
  };
  const first = rows.filter((row, i) => i < VALUES_SHOWN || isChosen(row));
  const list = h('ul', {}, first.map(item));
  const showRest = event => {
    list.append(...rows.filter(row => !first.includes(row)).map(item));
    list.children[first.length].firstChild.focus();
    event.currentTarget.remove();
  };
  return [list, rows.length > first.length &&
    h('button.quiet', {type: 'button', onclick: showRest, 'aria-label': `More of ${column.name}`}, 'More')];
}

/** The years in a bar: 1, 2, 5, 10, 20 and so on. */
function barSpan(first, last) {
  for (let power = 1; ; power *= 10) {
    const span = [power, 2 * power, 5 * power]
      .find(each => Math.floor(last / each) - Math.floor(first / each) < MOST_BARS);
    if (span) return span;
  }
}

/** The least and the greatest integer that the filters let pass. */
function chosenRange({name: wanted}, filters) {
  const range = {};
  for (const {name, operator, value} of filters.map(parseFilter)) {
    if (name !== wanted) continue;
    if (/^(=|>=?)$/.test(operator)) range.from = Number(value) + Number(operator === '>');
    if (/^(=|<=?)$/.test(operator)) range.to = Number(value) - Number(operator === '<');
  }
  return range;
}

/** This view with a column kept within a range. An empty end is open. */
function between({name}, filters, from, to) {
  const own = from !== '' && from === to ?
    [`${name}=${from}`] : [from !== '' && `${name}>=${from}`, to !== '' && `${name}<=${to}`];
  return changed({filter: [...filtersBut(filters, name), ...own]});
}

function rangeForm(column, filters, placeholders) {
  const chosen = chosenRange(column, filters);
  const [from, to] = ['from', 'to'].map((end, i) => h('input', {
    type: 'number', name: `${column.name} ${end}`, value: chosen[end], placeholder: placeholders[i],
    'aria-label': `${captionOf(column.name)} ${end}`,
  }));
  const apply = event => {
    event.preventDefault();
    go(between(column, filters, from.value, to.value));
  };
  return h('form.range', {onsubmit: apply}, from, h('button.quiet', {}, 'Apply'), to);
}

function histogram(column, rows, filters) {
  const years = rows.map(row => row.value);
  const [first, last] = [Math.min(...years), Math.max(...years)];
  const span = barSpan(first, last);
  const firstBar = Math.floor(first / span);
  const counts = new Array(Math.floor(last / span) - firstBar + 1).fill(0);
  for (const row of rows) counts[Math.floor(row.value / span) - firstBar] += row.count;

  const chosen = chosenRange(column, filters);
  const bars = counts.map((count, i) => {
    if (count === 0) return h('span', {});
    const from = (firstBar + i) * span;
    const to = from + span - 1;
    const text = `${span === 1 ? from : `${from}–${to}`}: ${counted(count, 'result')}`;
    const isChosen = from === chosen.from && to === chosen.to;
    const fill = h(to < chosen.from || from > chosen.to ? 'span.left-out' : 'span', {});
    fill.style.height = `${100 * count / Math.max(...counts)}%`;
    return h('a', {
      href: between(column, filters, ...(isChosen ? ['', ''] : [from, to])), name: `${column.name} ${from}`,
      title: text, 'aria-label': text, 'aria-current': isChosen && 'true',
    }, fill);
  });
  return [h('div.histogram', {}, bars), rangeForm(column, filters, [first, last])];
}

function chooser(column, rows, filters) {
  const isFiltered = filtersBut(filters, column.name).length < filters.length;
  if (rows.length < (isFiltered ? 1 : 2)) return null;
  if (isYear(column)) return histogram(column, rows, filters);
  const {from, to} = chosenRange(column, filters);
  const hasRange = from !== to;
  // Few integers are codes, such as a post's type. Many are amounts, such as its votes.
  if (column.type === 'integer' && (rows.length > MOST_CODES || hasRange))
    return rangeForm(column, filters, ['from', 'to']);
  const areAllUnique = rows.length === MOST_VALUES && rows[0].count === 1;
  return !areAllUnique && valueList(column, rows, filters);
}

function facet(column, rows, filters) {
  const content = chooser(column, rows, filters);
  const caption = captionOf(column.name);
  return content && h('section.facet', {'aria-label': caption}, h('h2', {}, caption), content);
}

/**
 * The parts of a view that has `content` beside the facets of a question. They come later than the content,
 * which does not wait for them. On a phone they are folded.
 */
export function withFacets(content, columns, name, values) {
  const countable = columns.filter(isCountable).sort((a, b) => isYear(b) - isYear(a));
  if (countable.length === 0) return {content};
  const panel = h('details.facets', {open: matchMedia('(min-width: 761px)').matches, 'aria-busy': 'true'},
    h('summary', {}, 'Filters'));
  const settled = countValues(countable, name, values)
    .then(all => countable.map((column, i) => facet(column, all[i], values.filter)))
    .catch(error => [problem(error)])
    .then(parts => {
      panel.append(...parts.filter(Boolean));
      panel.setAttribute('aria-busy', 'false');
    });
  return {layout: 'faceted', content: [h('div.beside', {}, content), panel], settled};
}
