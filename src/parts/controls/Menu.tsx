import { CheckboxItem, Content, Item, RadioGroup, RadioItem, Root, Trigger } from '@radix-ui/react-dropdown-menu';
import { useState, type ReactNode } from 'react';
import { Labelled, type Options } from './controls.tsx';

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

/** The menu's rarer entries, which unfold in place: a phone has no room for a second menu beside the first. */
export function MenuMore({ children }: { children: ReactNode[] }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (!children.length) return null;
  const toggle = (event: Event): void => {
    event.preventDefault();
    setOpen(!isOpen);
  };
  return (
    <>
      <Item className="more" onSelect={toggle}>
        {isOpen ? 'Fewer' : 'More'}
      </Item>
      {isOpen && children}
    </>
  );
}

interface MenuSelectProps<Value extends string> {
  label: string;
  value: Value;
  options: (readonly [Value, ReactNode])[];
  /** The others are under "More". */
  isUsual(value: Value): boolean;
  onChange(value: Value): void;
}

/** A select whose rarer options are folded away. */
export function MenuSelect<Value extends string>(props: MenuSelectProps<Value>): ReactNode {
  const { label, value, options, isUsual, onChange } = props;
  const itemsWhere = (isShown: boolean): ReactNode[] =>
    options
      .filter(([choice]) => (choice === value || isUsual(choice)) === isShown)
      .map(([choice, text]) => (
        <RadioItem key={choice} value={choice}>
          {text}
        </RadioItem>
      ));
  return (
    <Labelled label={label}>
      {(id) => (
        <Root modal={false}>
          <Trigger id={id} className="menu-button" aria-describedby={`${id}-value`}>
            <span id={`${id}-value`}>{options.find(([choice]) => choice === value)?.[1]}</span>
          </Trigger>
          <Content className="menu" align="start" sideOffset={3} collisionPadding={8} loop>
            <RadioGroup value={value} onValueChange={(choice) => onChange(choice as Value)}>
              {itemsWhere(true)}
              <MenuMore>{itemsWhere(false)}</MenuMore>
            </RadioGroup>
          </Content>
        </Root>
      )}
    </Labelled>
  );
}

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
