// VS Code shows at most three toasts in 800 ms. Later ones go to the notification centre alone.
import type { Editor } from "./editor";
import { waitFor } from "./wait";

const TOAST_WINDOW_MS = 800;
/** The centre takes the focus, so it is opened only when a toast is long overdue. */
const OVERDUE_MS = 10_000;

export const toastsOf = ({ page }: Editor) => page.locator(".notifications-toasts .notification-list-item");

async function findInCentre(editor: Editor, text: string | RegExp) {
  const centre = editor.page.locator(".notifications-center.visible");
  await editor.execute("notifications.showList");
  await centre.waitFor();
  const entry = centre.locator(".notification-list-item").filter({ hasText: text }).first();
  if (await entry.isVisible()) return entry;
  await editor.execute("notifications.hideList");
}

export function findNotification(editor: Editor, text: string | RegExp) {
  const toast = toastsOf(editor).filter({ hasText: text }).first();
  return waitFor(`the notification "${text}"`, () =>
    toast.waitFor({ timeout: OVERDUE_MS }).then(
      () => toast,
      () => findInCentre(editor, text),
    ),
  );
}

/** Clears them all, and lets the limit on toasts run out if there were any. */
export async function clearNotifications(editor: Editor) {
  const hadToasts = (await toastsOf(editor).count()) > 0;
  await editor.execute("notifications.clearAll");
  await editor.execute("notifications.hideList");
  if (hadToasts) await editor.page.waitForTimeout(TOAST_WINDOW_MS);
}
