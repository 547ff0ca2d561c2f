import { el } from "./dom";

export interface Question {
  title: string;
  text?: string;
  /** Read their values once the answer has come. */
  fields?: HTMLElement[];
  /** The label of the button that goes ahead. */
  confirm: string;
}

/** Shows a modal dialog, and resolves to whether the user went ahead. */
export async function ask({ confirm, ...question }: Question): Promise<boolean> {
  return (await choose(question, confirm)) !== undefined;
}

/** Shows a modal dialog with several ways ahead, and resolves to the one chosen, or to undefined for Cancel. */
export function choose<Way extends string>(
  question: Omit<Question, "confirm">,
  ...ways: Way[]
): Promise<Way | undefined> {
  const { title, text, fields = [] } = question;
  const answers = el(
    "div",
    { className: "answers" },
    ...ways.map((value, i) => el("button", { className: i === 0 ? "primary" : "outlined", value }, value)),
    el("button", { value: "", formNoValidate: true }, "Cancel"),
  );
  const form = el("form", { method: "dialog" }, el("h2", {}, title), ...fields, text && el("p", {}, text), answers);
  const dialog = document.body.appendChild(el("dialog", { className: "card", ariaLabel: title }, form));
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(ways.find((way) => way === dialog.returnValue));
    };
  });
}
