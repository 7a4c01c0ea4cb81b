import type { ReactNode } from 'react';
import { dismiss, useNotices } from '../state/notices.ts';

export function Notices(): ReactNode {
  return (
    <div className="notices">
      {useNotices((state) => state.notices).map((notice) => (
        <div key={notice.text} className={`notice ${notice.tone}`} role={notice.tone === 'error' ? 'alert' : 'status'}>
          <div>
            {notice.text}
            {!!notice.details?.length && (
              <ul>
                {notice.details.slice(0, 7).map((detail) => (
                  <li key={detail}>{detail}</li>
                ))}
                {notice.details.length > 7 && <li>And {notice.details.length - 7} more.</li>}
              </ul>
            )}
          </div>
          {[notice.action, notice.otherAction].map(
            (action) =>
              action && (
                <button
                  key={action.label}
                  type="button"
                  onClick={() => {
                    dismiss(notice);
                    action.run();
                  }}
                >
                  {action.label}
                </button>
              ),
          )}
          <button type="button" className="quiet" aria-label="Dismiss" onClick={() => dismiss(notice)}>
            ×
          </button>
        </div>
      ))}
    </div>
  );
}
