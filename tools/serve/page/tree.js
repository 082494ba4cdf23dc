// A folding tree that fetches children a page at a time. Its source has:
//   children(row, {offset, limit, around}) -> {rows, offset, total}, where `row` is null at the top
//   hasChildren(row), and link(row), which makes the row's link
import {h, loader, number, problem} from './dom.js';

const PAGE = 100;

export class Tree {
  constructor(source, name) {
    this.source = source;
    this.rows = new WeakMap();
    this.element = h('ul.tree', {role: 'tree', 'aria-label': name, onkeydown: event => this.onKey(event)});
    this.element.addEventListener('focusin', event => this.makeTabStop(event.target));
  }

  /** Shows the children of `row` at the top, and gives their items. */
  async start(row, around) {
    const items = await this.fill(this.element, row, around);
    if (items.length > 0) this.makeTabStop(linkOf(items[0]));
    return items;
  }

  /** Unfolds an item, and gives the items below it. */
  async unfold(item, around) {
    linkOf(item).setAttribute('aria-expanded', 'true');
    item.classList.add('open');
    if (item.lastChild.matches('ul')) return [...item.lastChild.children];
    const list = item.appendChild(h('ul', {role: 'group'}));
    return this.fill(list, this.rows.get(item), around).catch(error => {
      list.append(h('li', {}, problem(error)));
      return [];
    });
  }

  toggle(item) {
    if (!item.classList.contains('open')) return this.unfold(item);
    linkOf(item).setAttribute('aria-expanded', 'false');
    return item.classList.remove('open');
  }

  select(link) {
    for (const old of this.element.querySelectorAll('[aria-selected]')) old.removeAttribute('aria-selected');
    link.setAttribute('aria-selected', 'true');
    this.makeTabStop(link);
  }

  async fill(list, row, around) {
    const {rows, offset = 0, total} = await this.source.children(row, {limit: PAGE, around});
    const items = rows.map(child => this.item(child));
    list.append(...this.gap(row, 0, offset, true), ...items, ...this.gap(row, offset + rows.length, total));
    return items;
  }

  /** Stands for the children from `begin` to `end`, which are not loaded. */
  gap(row, begin, end, isEarlier) {
    if (begin >= end) return [];
    const limit = Math.min(PAGE, end - begin);
    const offset = isEarlier ? end - limit : begin;
    const button = loader(`${number(end - begin)} ${isEarlier ? 'earlier' : 'more'}…`, async () => {
      const items = (await this.source.children(row, {offset, limit})).rows.map(child => this.item(child));
      button.parentNode.replaceWith(...this.gap(row, begin, offset, true), ...items,
        ...this.gap(row, offset + limit, end));
      if (items.length > 0) linkOf(items[isEarlier ? items.length - 1 : 0]).focus();
    });
    button.tabIndex = -1;
    return [h('li', {role: 'none'}, button)];
  }

  item(row) {
    const link = this.source.link(row);
    const folds = this.source.hasChildren(row);
    link.tabIndex = -1;
    link.setAttribute('role', 'treeitem');
    if (folds) link.setAttribute('aria-expanded', 'false');
    const handle = folds ? h('span.handle.folds', {onclick: () => this.toggle(item)}) : h('span.handle', {});
    const item = h('li', {role: 'none'}, h('div.row', {}, handle, link));
    this.rows.set(item, row);
    return item;
  }

  /** The tree is one stop for the Tab key; the arrows move within it. */
  makeTabStop(target) {
    if (this.tabStop) this.tabStop.tabIndex = -1;
    this.tabStop = target;
    target.tabIndex = 0;
  }

  onKey(event) {
    if (event.altKey || event.metaKey) return;
    const item = event.target.closest('li');
    const stops = [...this.element.querySelectorAll('a, button')].filter(stop => stop.offsetParent);
    const at = stops.indexOf(event.target);
    const parent = item.parentNode.closest('li');
    const folds = event.target.getAttribute('aria-expanded');
    const moves = {
      ArrowDown: stops[at + 1], ArrowUp: stops[at - 1], Home: stops[0], End: stops[stops.length - 1],
      ArrowRight: folds && stops[at + 1], ArrowLeft: parent && linkOf(parent),
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    if (folds === {ArrowRight: 'false', ArrowLeft: 'true'}[event.key]) this.toggle(item);
    else if (moves[event.key]) moves[event.key].focus();
  }
}

export const linkOf = item => item.querySelector('a');
