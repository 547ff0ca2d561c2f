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
export function ask({ title, text, fields = [], confirm }: Question): Promise<boolean> {
  const answers = el(
    "div",
    { className: "answers" },
    el("button", { className: "primary", value: "yes" }, confirm),
    el("button", { value: "", formNoValidate: true }, "Cancel"),
  );
  const form = el("form", { method: "dialog" }, el("h2", {}, title), ...fields, text && el("p", {}, text), answers);
  const dialog = document.body.appendChild(el("dialog", { className: "card", ariaLabel: title }, form));
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
  });
}
