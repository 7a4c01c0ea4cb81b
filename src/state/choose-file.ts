export function chooseFile(accept: string, take: (file: File) => void): void {
  const picker = Object.assign(document.createElement('input'), { type: 'file', accept });
  picker.onchange = () => picker.files?.[0] && take(picker.files[0]);
  picker.click();
}
