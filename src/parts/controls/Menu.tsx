import { CheckboxItem, Content, Item, Root, Trigger } from '@radix-ui/react-dropdown-menu';
import type { ReactNode } from 'react';
import type { Options } from './controls.tsx';

interface MenuProps {
  label: string;
  /** Shown on the button, after the label. */
  summary?: ReactNode;
  children: ReactNode;
}

export const Menu = ({ label, summary, children }: MenuProps): ReactNode => (
  <Root modal={false}>
    <Trigger className="menu-button" aria-label={label}>
      {label}
      {summary}
    </Trigger>
    <Content className="menu" align="end" sideOffset={3} collisionPadding={8} loop>
      {children}
    </Content>
  </Root>
);

export const MenuItem = ({ onChoose, children }: { onChoose(): void; children: ReactNode }): ReactNode => (
  <Item onSelect={onChoose}>{children}</Item>
);

interface CheckProps {
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): void;
  children: ReactNode;
}

/** The menu stays open, for the next choice. */
export const MenuCheck = ({ onChange, ...rest }: CheckProps): ReactNode => (
  <CheckboxItem {...rest} onCheckedChange={onChange} onSelect={(event) => event.preventDefault()} />
);

export function ActionMenu<Value extends string>({
  label,
  options,
  onChoose,
}: {
  label: string;
  options: Options<Value>;
  onChoose(value: Value): void;
}): ReactNode {
  return (
    <Menu label={label}>
      {options.map(([choice, text]) => (
        <MenuItem key={choice} onChoose={() => onChoose(choice)}>
          {text}
        </MenuItem>
      ))}
    </Menu>
  );
}
