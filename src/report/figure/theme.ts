/** The colours of a figure. */
export interface Theme {
  paper: string;
  ink: string;
  /** For lines that should stay in the background. */
  muted: string;
  water: string;
  /** For what is doubtful. */
  alarm: string;
  /** For a second survey. */
  second: string;
  /** Okabe and Ito's colours, which stay apart under colour blindness: blue, orange, green, vermilion, purple… */
  palette: readonly string[];
}

const LIGHT: Theme = {
  paper: "#ffffff",
  ink: "#1a1a1a",
  muted: "#8c8c8c",
  water: "#d9ebf7",
  alarm: "#d7191c",
  second: "#882255",
  palette: ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#f0e442", "#777777"],
};

const DARK: Theme = {
  paper: "#14171c",
  ink: "#eeeeee",
  muted: "#8a929c",
  water: "#1f3648",
  alarm: "#ff5c5c",
  second: "#f2a0d0",
  palette: ["#56b4e9", "#e69f00", "#1fbf92", "#f0742a", "#cc79a7", "#2f86c5", "#f0e442", "#aaaaaa"],
};

/** The light theme, or the dark one. */
export function themeOf(dark?: boolean): Theme {
  return dark ? DARK : LIGHT;
}
