/** Runs of keys whose `keyCode`s follow one another, by the code of the first. */
const RUNS = {
  8: "BACKSPACE TAB",
  13: "ENTER",
  16: "SHIFT CTRL ALT PAUSE_BREAK CAPS_LOCK",
  27: "ESCAPE",
  32: "SPACE PAGE_UP PAGE_DOWN END HOME LEFT_ARROW UP_ARROW RIGHT_ARROW DOWN_ARROW",
  45: "INSERT DELETE",
  48: "NUM_0 NUM_1 NUM_2 NUM_3 NUM_4 NUM_5 NUM_6 NUM_7 NUM_8 NUM_9",
  65: "A B C D E F G H I J K L M N O P Q R S T U V W X Y Z LEFT_WINDOW RIGHT_WINDOW SELECT_KEY",
  96: "NUMPAD_0 NUMPAD_1 NUMPAD_2 NUMPAD_3 NUMPAD_4 NUMPAD_5 NUMPAD_6 NUMPAD_7 NUMPAD_8 NUMPAD_9 MULTIPLY ADD",
  109: "SUBTRACT DECIMAL_POINT DIVIDE F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12",
  144: "NUM_LOCK SCROLL_LOCK",
  186: "SEMI_COLON EQUAL_SIGN COMMA DASH PERIOD FORWARD_SLASH GRAVE_ACCENT",
  219: "OPEN_BRACKET BACK_SLASH CLOSE_BRACKET SINGLE_QUOTE",
} as const;

export type Words<Text> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;

export type KeyCodes = { readonly [Name in Words<(typeof RUNS)[keyof typeof RUNS]> as `KEY_${Name}`]: number };

export const KEY_CODES = Object.fromEntries(
  Object.entries(RUNS).flatMap(([first, names]) => names.split(" ").map((name, i) => [`KEY_${name}`, +first + i])),
) as KeyCodes;
