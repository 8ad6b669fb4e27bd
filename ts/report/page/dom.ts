/** Makes an element. Strings among the children become text, never markup. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function box(className: string, ...children: (Node | string)[]): HTMLDivElement {
  return create('div', { className }, ...children);
}

/** A checkbox with its label. */
export function toggle(name: string, checked: boolean, change: (checked: boolean) => void): HTMLLabelElement {
  const input = create('input', { type: 'checkbox', checked, onchange: () => change(input.checked) });
  return create('label', { className: 'toggle' }, input, name);
}

/** A colour of the style sheet, for what is drawn on a canvas. */
export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
