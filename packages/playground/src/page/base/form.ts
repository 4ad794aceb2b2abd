type Field = HTMLInputElement | HTMLSelectElement;

const fieldsOf = (form: HTMLFormElement): Field[] => [...form.querySelectorAll<Field>('[name]')];
const isBox = (field: Field): field is HTMLInputElement => field.type === 'checkbox';

/** Each field shows the setting of its name. */
export function showSettings(form: HTMLFormElement, settings: object): void {
  for (const field of fieldsOf(form)) {
    const value: unknown = Reflect.get(settings, field.name);
    if (isBox(field)) field.checked = value === true;
    else if (field.value !== value) field.value = String(value);
  }
}

export function connectForm(form: HTMLFormElement, change: (settings: object) => void, submit: () => void): void {
  for (const field of fieldsOf(form)) {
    field.oninput = () => change({ [field.name]: isBox(field) ? field.checked : field.value });
  }
  form.onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
}
