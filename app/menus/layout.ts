import type { Contribution, MenuDeclaration } from './model';

const ADDITIONS = 'additions';
/** Far more than anyone can use, and far less than would overflow the stack. */
export const MAX_SUBMENU_DEPTH = 200;

/** The standard groups in order. A line is drawn between sections, not between the groups of one. */
const SECTIONS = [
  ['group.new', 'group.goto'],
  ['group.expandto', 'group.expand', 'group.open', 'group.openwith', 'group.browsewith'],
  ['group.workwith'],
  ['group.build'],
  ['group.change'],
  ['group.reorganize'],
  ['group.reorder', 'group.generate'],
  ['group.search'],
  ['group.connection'],
  ['group.remoteservers'],
  ['group.importexport'],
  ['group.adapters'],
  [ADDITIONS],
  ['group.team', 'group.comparewith', 'group.replacewith'],
  ['group.properties'],
];
const STANDARD_GROUPS = new Map(SECTIONS.flatMap((groups, section) => groups.map((name) => [name, section] as const)));

export const STANDARD_MENUS: MenuDeclaration[] = [
  'New',
  'Go To',
  'Expand To',
  'Open With',
  'Browse With',
  'Work With',
  'Remote Servers',
].map((label) => {
  const name = label.replace(' ', '').toLowerCase();
  return { id: `menu.${name}`, label, path: `group.${name}`, separators: [] };
});

/** The popup menu itself, or a submenu. */
export interface MenuLayout {
  /** Its groups in order, each with the number of its section. */
  groups: Map<string, number>;
  /** The first declaration of a submenu, which gives its label and its place. */
  declaration?: MenuDeclaration;
  place?: Place;
}

export interface Place {
  menu: MenuLayout;
  group: string;
  /** Why this is not the place that was asked for. */
  fault?: { kind: 'group' | 'submenu' | 'cycle' | 'depth'; name: string };
}

/** The submenus and groups that contributions declare. Submenus with one id are one submenu. */
export class Layout {
  readonly root: MenuLayout = { groups: STANDARD_GROUPS };
  readonly submenus = new Map<string, MenuLayout>();
  private readonly places = new Map<string, Place>();

  constructor(contributions: readonly Contribution[]) {
    for (const declaration of STANDARD_MENUS) {
      this.submenus.set(declaration.id, { groups: new Map(STANDARD_GROUPS), declaration });
    }
    for (const { menus } of contributions) for (const declaration of menus) this.declare(declaration);
    for (const { groups } of this.submenus.values()) if (!groups.has(ADDITIONS)) groups.set(ADDITIONS, groups.size);
    for (const menu of this.submenus.values()) menu.place = this.resolve(menu.declaration?.path);
    for (const menu of this.submenus.values()) this.keepReachable(menu);
  }

  /** Where a `path` or `menubarPath` leads. */
  resolve(path = ''): Place {
    let place = this.places.get(path);
    if (!place) {
      place = this.follow(path);
      this.places.set(path, place);
    }
    return place;
  }

  private declare(declaration: MenuDeclaration): void {
    const menu = this.submenus.get(declaration.id) ?? { groups: new Map(), declaration };
    this.submenus.set(declaration.id, menu);
    for (const name of declaration.separators) if (!menu.groups.has(name)) menu.groups.set(name, menu.groups.size);
  }

  /** Moves a submenu to the popup menu itself if it is inside itself, or too deep. */
  private keepReachable(menu: MenuLayout): void {
    const around = new Set<MenuLayout>();
    let outer = menu.place?.menu;
    while (outer && outer !== menu && around.size <= MAX_SUBMENU_DEPTH) {
      // It hangs from a ring of others, and is no deeper than this once that is opened.
      if (around.has(outer)) return;
      around.add(outer);
      outer = outer.place?.menu;
    }
    if (!outer && around.size <= MAX_SUBMENU_DEPTH) return;
    const kind = outer === menu ? 'cycle' : 'depth';
    menu.place = { menu: this.root, group: ADDITIONS, fault: { kind, name: menu.declaration?.id ?? '' } };
  }

  private follow(path: string): Place {
    const ids = path
      .split('/')
      .map((part) => part.trim())
      .filter((part) => part !== '');
    const last = ids.pop() ?? ADDITIONS;
    let menu = this.root;
    for (const id of ids) {
      const submenu = this.submenus.get(id);
      if (!submenu) return { menu: this.root, group: ADDITIONS, fault: { kind: 'submenu', name: id } };
      menu = submenu;
    }
    const group = last === 'group.adapter' && !menu.groups.has(last) ? 'group.adapters' : last;
    if (menu.groups.has(group)) return { menu, group };
    const named = this.submenus.get(last);
    return named ? { menu: named, group: ADDITIONS } : { menu, group: ADDITIONS, fault: { kind: 'group', name: last } };
  }
}
