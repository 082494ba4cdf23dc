// One document, opened at an element: its text, source or blame, beside its contents.
import {columnLine, indexColumns, titleOf} from './columns.js';
import {Content} from './content.js';
import {Contents} from './contents.js';
import {h, problem, shortened, size} from './dom.js';
import {findMatches, Stepper} from './matches.js';
import {address, api, breadcrumb, isPlainClick, isXPath, noteAddress, route} from './site.js';

const MODES = [['', 'Text'], ['source', 'Source'], ['blame', 'Blame']];

/** Where to open: at the label given, else at the query's best passage, else at the root. */
async function openingLabel(here) {
  if (here.label || here.version || !here.q || isXPath(here)) return here.label || '/';
  const asked = {q: here.q, doc: here.doc, fields: 'passage', limit: 1};
  const [hit] = await api('search', asked).then(answer => answer.rows, () => []);
  return hit ? hit.passage : '/';
}

/** Only a document that is present has a title and columns. */
async function titleAndColumns(doc) {
  const columns = await indexColumns();
  const fields = ['doc,title', ...columns.map(column => column.name)];
  const rows = await api('documents', {doc, fields}).then(answer => answer.rows, () => []);
  const row = rows.find(each => each.doc === doc);
  return row ? {title: titleOf(row), line: columnLine(columns, row)} : {};
}

class Reader {
  constructor(here, target, matches, onGrowth) {
    Object.assign(this, {here, target, moves: 0});
    this.content = new Content(target, {words: matches.words, showSource: here.show === 'source', onGrowth});
    this.contents = new Contents(target, (label, ...content) => this.link(label, content));
    this.stepper = new Stepper(matches, (label, nth) => {
      history.replaceState(history.state, '', address({...here, label}));
      this.goTo(label, nth);
    });
    this.place = h('div.place', {});
    this.modes = h('nav.switch', {'aria-label': 'Show as'});
    this.element = h('section.pane', {},
      h('div.toolbar', {}, this.place, this.stepper.element, this.modes), this.content.element);
  }

  link(label, content) {
    const choose = event => {
      if (!isPlainClick(event)) return;
      event.preventDefault();
      noteAddress(event.currentTarget.href);
      this.stepper.standAt(label);
      this.goTo(label);
    };
    return h('a', {href: address({...this.here, label}), 'data-label': label, onclick: choose}, content);
  }

  async goTo(label, nth) {
    const move = ++this.moves;
    try {
      const piece = await api('content', {...this.target, label});
      if (move !== this.moves) return;
      if (!this.content.has(label)) this.content.start(piece);
      this.describe(piece, label);
      this.content.choose(label);
      this.content.showMatch(label, nth);
      this.contents.follow(label);
      if (nth !== undefined) this.contents.scrollToPlace('nearest');
    } catch (error) {
      this.place.replaceChildren(problem(error));
    }
  }

  describe(piece, label) {
    const {here, target} = this;
    this.place.replaceChildren(breadcrumb(here, piece.path, label),
      ...piece.attachments.map(({name, label: its, bytes}) => h('a.tag-name',
        {href: route('get', {...target, label: its, attachment: name})}, `${name}, ${size(bytes)}`)));
    const modes = MODES.filter(([show]) => show !== 'blame' || target.version > 1 || here.show === show);
    this.modes.replaceChildren(...modes.map(([show, text]) => h('a', {
      href: address({...here, label, show}), 'aria-current': (here.show || '') === show && 'page',
    }, text)));
  }

  /** REQUIRES: `element` is on the page. */
  open(piece, label) {
    this.content.start(piece);
    this.describe(piece, label);
    this.content.choose(label);
    if (this.stepper.standAt(label)) this.content.showMatch(this.stepper.label, 0);
    this.contents.scrollToPlace();
    this.content.element.focus({preventScroll: true});
  }
}

export async function documentView(here) {
  const {doc} = here;
  const [label, matches, {title, line}] =
    await Promise.all([openingLabel(here), findMatches(here), titleAndColumns(doc)]);
  const first = await api('content', {doc, version: here.version, label});
  // Later pieces must be of this version, whatever is committed meanwhile.
  const target = {doc, version: first.version};
  const annotate = here.show === 'blame' && await (await import('./blame.js')).blamer(target);
  const reader = new Reader(here, target, matches, annotate);
  await reader.contents.start(label, first.bytes);

  const panes = h('div.panes.reading', {}, reader.element, reader.contents.element);
  panes.classList.toggle('alone', !reader.contents.hasChoices());
  // A phone has room for the contents only while they are asked for.
  const toggle = h('button.toggle', {type: 'button', 'aria-pressed': 'false'}, 'Contents');
  toggle.addEventListener('click', () => {
    toggle.setAttribute('aria-pressed', panes.classList.toggle('outlined'));
    reader.contents.scrollToPlace();
  });
  const heading = h('div.bar.masthead', {},
    h('div', {}, h('h1', {dir: 'auto', title}, shortened(title || doc, 300)), line),
    h('p.summary', {}, toggle, Boolean(title) && `${shortened(doc, 60)} · `, `${size(first.bytes)} · `,
      h('a', {href: address({view: 'history', doc}), title: 'All versions'},
        `Version ${first.version}`), ' · ',
      h('a', {href: route('get', target)}, 'Download')));
  return {
    title: title || doc, summary: title || doc, layout: 'wide', content: [heading, panes],
    shown: () => reader.open(first, label),
  };
}
