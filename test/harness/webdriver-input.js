// Puppeteer's Mouse and Keyboard as WebDriver actions.

const buttons = { left: 0, middle: 1, right: 2 };

export class WebDriverMouse {
  #perform;
  #at = { x: 0, y: 0 };

  constructor(perform) {
    this.#perform = perform;
  }

  #act(action) {
    return this.#perform({ type: "pointer", id: "mouse", parameters: { pointerType: "mouse" }, actions: [action] });
  }

  async move(x, y, { steps = 1 } = {}) {
    const from = this.#at;
    for (let step = 1; step <= steps; step++) {
      const between = (a, b) => Math.round(a + ((b - a) * step) / steps);
      this.#at = { x: between(from.x, x), y: between(from.y, y) };
      await this.#act({ type: "pointerMove", duration: 0, ...this.#at });
    }
  }

  down({ button = "left" } = {}) {
    return this.#act({ type: "pointerDown", button: buttons[button] });
  }

  up({ button = "left" } = {}) {
    return this.#act({ type: "pointerUp", button: buttons[button] });
  }

  async click(x, y, { count = 1, ...options } = {}) {
    await this.move(x, y);
    for (let i = 0; i < count; i++) {
      await this.down(options);
      await this.up(options);
    }
  }

  wheel({ deltaX = 0, deltaY = 0 }) {
    return this.#perform({ type: "wheel", id: "wheel", actions: [{ type: "scroll", ...this.#at, deltaX, deltaY }] });
  }
}

const keys = {
  Backspace: "\uE003",
  Tab: "\uE004",
  Enter: "\uE006",
  Shift: "\uE008",
  Control: "\uE009",
  Alt: "\uE00A",
  Escape: "\uE00C",
  Space: " ",
  PageUp: "\uE00E",
  PageDown: "\uE00F",
  End: "\uE010",
  Home: "\uE011",
  ArrowLeft: "\uE012",
  ArrowUp: "\uE013",
  ArrowRight: "\uE014",
  ArrowDown: "\uE015",
  Delete: "\uE017",
  Meta: "\uE03D",
};

export class WebDriverKeyboard {
  #perform;

  constructor(perform) {
    this.#perform = perform;
  }

  #act(type, key) {
    const value = keys[key] ?? key.replace(/^(?:Key|Digit)(.)$/, (_code, character) => character.toLowerCase());
    return this.#perform({ type: "key", id: "keyboard", actions: [{ type, value }] });
  }

  down(key) {
    return this.#act("keyDown", key);
  }

  up(key) {
    return this.#act("keyUp", key);
  }

  async press(key) {
    await this.down(key);
    await this.up(key);
  }

  async type(text) {
    for (const character of text) await this.press(character);
  }
}
