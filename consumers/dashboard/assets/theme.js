// Light or dark: the system's choice, unless the visitor makes one.

import { h } from "./dom.js";
import { keptTheme } from "./storage.js";

export function followTheme(picker, onChange) {
  const apply = () => {
    document.documentElement.dataset.theme = picker.value;
    onChange();
  };
  picker.value = keptTheme.read() ?? "system";
  picker.onchange = () => {
    keptTheme.write(picker.value);
    apply();
  };
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", onChange);
  apply();
}

// A canvas cannot use the style sheet's variables, so it is given their present values.
export function colour(name) {
  const probe = document.body.appendChild(h("span", { style: `color: var(--${name})` }));
  const value = getComputedStyle(probe).color;
  probe.remove();
  return value;
}
