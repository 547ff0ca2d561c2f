const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const EYE = "M2.5 12Q6 5.5 12 5.5T21.5 12Q18 18.5 12 18.5T2.5 12Z";
const CORNERS = "M4 8.5V4h4.5M15.5 4H20v4.5M20 15.5V20h-4.5M8.5 20H4v-4.5";
const WINDOW = "M5 4.5h14q2 0 2 2v11q0 2-2 2H5q-2 0-2-2v-11q0-2 2-2Z";

/** Outlines on a grid of 24 by 24. */
const PATHS = {
  alert: `${circle(12, 12, 9)}M12 7.5v5.5M12 16.3v.2`,
  angle: "M20 19H4L15 5M9.5 12a9 9 0 0 1 3.5 7",
  area: "M4 8l9-4 7 6-3 10H6ZM8 13l5-5M10 17l6-6",
  bookmark: "M6.5 4h11v16.5L12 16.5l-5.5 4Z",
  box: "M4 7V4h3M10.5 4h3M17 4h3v3M4 10.5v3M4 17v3h3M12 12l9 3.3-4 1.7-1.7 4Z",
  camera: `M3 8h4l2-3h6l2 3h4v11H3Z${circle(12, 13, 3.2)}`,
  check: "m5 12.5 4.5 4.5L19 7.5",
  chevron: "m9.5 6 6 6-6 6",
  close: "m6.5 6.5 11 11m0-11-11 11",
  compare: "M4 4h11v11H4ZM15 9h5v11H9v-5",
  copy: "M9 9h11v11H9ZM5.5 15H4V4h11v1.5",
  cube: "m12 3 8 4.5v9L12 21l-8-4.5v-9ZM4 7.5l8 4.5 8-4.5M12 12v9",
  diameter: `${circle(12, 12, 8)}M6.4 17.6 17.6 6.4`,
  download: "M12 4v11M7.5 10.5 12 15l4.5-4.5M4.5 16v4h15v-4",
  edit: "M4 20l1-4.5L16.5 4 20 7.5 8.5 19ZM14 6.5l3.5 3.5",
  explode: "m12 2.5 8 3.5-8 3.5L4 6ZM4 12l8 3.5 8-3.5M4 18l8 3.5 8-3.5",
  eye: EYE + circle(12, 12, 2.7),
  eyeOff: `${EYE}M4.5 20 19.5 4`,
  face: "M3 16l6-5h12l-6 5ZM12 13.5V4M9.5 6.5 12 4l2.5 2.5",
  file: "M6 3h8l4.5 4.5V21H6ZM13.5 3v5h5",
  filter: "M4 5h16l-6 7.5V20l-4-2v-5.5Z",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5M4 4l5 5M20 4l-5 5M20 20l-5-5M4 20l5-5",
  flip: "M8 20V4M4 8l4-4 4 4M16 4v16M12 16l4 4 4-4",
  folder: "M3 5.5h6.5l2 2.5H21v11H3Z",
  gap: "M4 4v16M20 4v16M7 12h10M9.5 9.5 7 12l2.5 2.5M14.5 9.5 17 12l-2.5 2.5",
  ghost: "M5 20.5V10.5a7 7 0 0 1 14 0v10l-3.5-2.5-3.5 2.5L8.5 18ZM9.5 10v1.5M14.5 10v1.5",
  help: `${circle(12, 12, 9)}M9.5 9.5a2.5 2.5 0 1 1 3.7 2.2Q12 12.4 12 13.5M12 16.6v.2`,
  home: "M3.5 11.5 12 4l8.5 7.5M6 9.5V20h12V9.5",
  isolate: `${CORNERS}M9 9h6v6H9Z`,
  link: "M10 7l2-2a4.9 4.9 0 0 1 7 7l-2 2M14 17l-2 2a4.9 4.9 0 0 1-7-7l2-2M9.5 14.5l5-5",
  measure: "M2.5 16 16 2.5 21.5 8 8 21.5ZM6 12.5 8.5 15M9.3 9.3l1.7 1.7M12.5 6 15 8.5",
  more: circle(5.5, 12, 0.8) + circle(12, 12, 0.8) + circle(18.5, 12, 0.8),
  note: "M4 5h16v11h-8l-4.5 4v-4H4ZM8 9h8M8 12h5",
  ortho: "M4 9h11v11H4ZM4 9l5-5h11v11l-5 5M15 9l5-5",
  paint: "M12 3.5q6.5 7 6.5 11a6.5 6.2 0 0 1-13 0q0-4 6.5-11Z",
  panelLeft: `${WINDOW}M9.5 4.5v15`,
  panelRight: `${WINDOW}M14.5 4.5v15`,
  pause: "M8.5 5.5v13M15.5 5.5v13",
  plan: "M10 20H4V4h16v16h-6M4 12h6M12 4v4M14 12h6",
  play: "M7.5 5v14L19 12Z",
  plus: "M12 5v14M5 12h14",
  redo: "M15 5l5 4.5-5 4.5M20 9.5H9a4.8 4.8 0 0 0 0 9.5h5",
  search: `${circle(10.5, 10.5, 6.5)}M15.3 15.3 20.5 20.5`,
  section: `${circle(6, 6.5, 2.7)}${circle(6, 17.5, 2.7)}M8.2 8.2 20.5 18.5M8.2 15.8 20.5 5.5`,
  sectionBox: "M7 2.5V17h14.5M2.5 7H17v14.5",
  settings: `M4 7.5h8M17 7.5h3M4 16.5h3M12 16.5h8${circle(14.5, 7.5, 2.5)}${circle(9.5, 16.5, 2.5)}`,
  table: "M4 5h16v14H4ZM4 10h16M4 14.5h16M10 5v14",
  theme: "M20 14.5A8.5 8.5 0 1 1 9.5 4a6.8 6.8 0 0 0 10.5 10.5Z",
  trash: "M4.5 7h15M9.5 7V4h5v3M6.5 7l1 13h9l1-13",
  undo: "M9 5 4 9.5 9 14M4 9.5h11a4.8 4.8 0 0 1 0 9.5h-5",
  walk: `${circle(13, 4.3, 1.7)}M7 12.5l1.5-3.5 3.7-1 2.3 3.5 3 1M12.2 8 11 14l3.5 3v4M10.3 16.5 8 21`,
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.classList.add("icon");
  svg.ariaHidden = "true";
  path.setAttribute("d", PATHS[name]);
  svg.append(path);
  return svg;
}
