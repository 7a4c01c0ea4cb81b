import { type ReactNode, useEffect, useRef } from 'react';

export function Dialog({
  title,
  onClose,
  actions,
  children,
}: {
  title: string;
  onClose(): void;
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    dialog.current?.showModal();
    // Enter then confirms, unless a field asks for the focus.
    dialog.current?.querySelector<HTMLElement>('[type="submit"]:enabled')?.focus();
  }, []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      <div className="body">{children}</div>
      <footer>
        <button type="button" onClick={onClose}>
          {actions ? 'Cancel' : 'Close'}
        </button>
        {actions}
      </footer>
    </dialog>
  );
}
