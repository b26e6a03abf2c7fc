// A dialog's life, layout and messages.
#include "dialog.h"

#include <map>
#include <utility>

#include <uxtheme.h>
#include <windowsx.h>

namespace deskhand::ui {
namespace {

// The agent corrects nothing in a window that has this property.
constexpr wchar_t kOurs[] = L"Deskhand.Window";

auto& dialogs = *new std::map<int, std::unique_ptr<Dialog>>;

// [name, kind, text, [left, top, width, height], [right, down, wider, taller]]
Placement PlacementOf(const Value& control) {
  const Value &box = control[3], &growth = control[4];
  const RECT units = {box[0].Int(), box[1].Int(), box[0].Int() + box[2].Int(), box[1].Int() + box[3].Int()};
  return {control[0].text, units, growth[0].Int(), growth[1].Int(), growth[2].Int(), growth[3].Int()};
}

SIZE SizeOf(HWND window, BOOL(WINAPI* measure)(HWND, RECT*)) {
  RECT box;
  measure(window, &box);
  return {box.right - box.left, box.bottom - box.top};
}

}  // namespace

Dialog* Dialog::Find(int id) {
  const auto found = dialogs.find(id);
  return found == dialogs.end() ? nullptr : found->second.get();
}

Dialog* Dialog::Of(HWND window) {
  for (const auto& [id, dialog] : dialogs) {
    if (dialog->window_ == window) return dialog.get();
  }
  return nullptr;
}

Control* Dialog::ControlOf(HWND window) {
  for (const auto& [id, dialog] : dialogs) {
    for (const auto& control : dialog->controls_) {
      if (control->window == window) return control.get();
    }
  }
  return nullptr;
}

Control* Dialog::Named(const std::wstring& name) const {
  for (const auto& control : controls_) {
    if (control->placement.name == name) return control.get();
  }
  Emit({id_, "fault", name});
  return nullptr;
}

void Dialog::Open(int id, const Value& arrangement, Dialog* parent, const std::wstring& slot) {
  const HWND above = !parent ? nullptr : slot.empty() ? GetAncestor(parent->window_, GA_ROOT) : parent->window_;
  const HWND window = CreateFrom(arrangement, above, OnMessage);
  if (!window) return Emit({id, "fault", L"dialog"});

  Dialog& dialog = *(dialogs[id] = std::make_unique<Dialog>());
  dialog.id_ = id;
  dialog.window_ = window;
  dialog.parent_ = parent;
  // Windows has already cut a dialog that is larger than the screen, and has left its controls where they were.
  RECT whole = {0, 0, arrangement[3][0].Int(), arrangement[3][1].Int()};
  MapDialogRect(window, &whole);
  const SIZE client = SizeOf(window, GetClientRect), frame = SizeOf(window, GetWindowRect);
  dialog.client_ = {whole.right, whole.bottom};
  dialog.frame_ = {frame.cx - client.cx + whole.right, frame.cy - client.cy + whole.bottom};
  dialog.controls_.push_back(std::make_unique<Control>(id, window, Placement{}));
  const Value& controls = arrangement[4];
  for (size_t index = 0; index < controls.items.size(); ++index) {
    dialog.controls_.push_back(Control::For(id, GetDlgItem(window, IdOf(controls, index)), PlacementOf(controls[index])));
  }
  if (parent && !slot.empty()) {
    dialog.slot_ = parent->Named(slot);
    EnableThemeDialogTexture(window, ETDT_ENABLETAB);
    parent->Arrange();
  } else {
    SetPropW(window, kOurs, reinterpret_cast<HANDLE>(1));
    PlaceWindow(window, dialog.frame_);
    if (client.cx < whole.right || client.cy < whole.bottom) dialog.Arrange();
  }
  Emit({id, "opened", {}, reinterpret_cast<INT_PTR>(window)});
}

void Dialog::Change(const std::wstring& name, const std::wstring& property, const Value& value) {
  if (name.empty()) return Act(property, value);
  Control* const control = Named(name);
  if (!control) return;
  if (property == L"focus") return Focus(control->window);
  if (property == L"insert") {
    // Unlike a change, an insertion is reported as if the user had typed it. Focus() could select all the text.
    SendMessageW(control->window, EM_REPLACESEL, TRUE, reinterpret_cast<LPARAM>(value.text.c_str()));
    SetFocus(control->window);
    return;
  }
  const bool hadFocus = GetFocus() == control->window;
  control->Change(property, value);
  if (hadFocus) RescueFocus();
}

void Dialog::Act(const std::wstring& action, const Value& value) {
  // A prompt's loop may close this dialog, so nothing of it is used afterwards.
  const int id = id_;
  const HWND root = GetAncestor(window_, GA_ROOT);
  if (action == L"show") {
    Show();
  } else if (action == L"hide") {
    const bool hadFocus = IsChild(window_, GetFocus());
    ShowWindow(window_, SW_HIDE);
    if (hadFocus && slot_) Focus(slot_->window);
  } else if (action == L"close") {
    Close();
  } else if (action == L"mark") {
    SetPropW(window_, value.text.c_str(), reinterpret_cast<HANDLE>(1));
  } else if (action == L"scale") {
    PlaceWindow(window_, {frame_.cx * value.Int() / 100, frame_.cy * value.Int() / 100});
  } else if (action == L"ask") {
    Emit({id, "answer", {}, Ask(root, value)});
  } else if (action == L"menu") {
    if (const Control* const button = Named(value[0].text)) Emit({id, "answer", {}, ChooseFromMenu(button->window, value[1])});
  } else if (action == L"pick") {
    Emit({id, "answer", {}, 0, PickPath(root, value)});
  } else {
    controls_[0]->Change(action, value);
  }
}

void Dialog::Show() {
  if (slot_) {
    // A page must lie above its tabs. A plain slot is invisible, and gives the page its place in the Tab order.
    const bool inTabs = GetWindowLongW(slot_->window, GWL_STYLE) & WS_VISIBLE;
    SetWindowPos(window_, inTabs ? HWND_TOP : slot_->window, 0, 0, 0, 0, SWP_NOMOVE | SWP_NOSIZE | SWP_NOACTIVATE | SWP_SHOWWINDOW);
    return;
  }
  ShowWindow(window_, IsIconic(window_) ? SW_RESTORE : SW_SHOW);
  SetForegroundWindow(GetLastActivePopup(window_));
  if (parent_) EnableWindow(GetWindow(window_, GW_OWNER), FALSE);
}

void Dialog::Close() {
  // The owner is enabled first, or Windows would activate some other program.
  if (parent_ && !slot_) EnableWindow(GetWindow(window_, GW_OWNER), TRUE);
  // A dialog may close right after its own message box has. Under Wine, the window manager is then still offering it the
  // keyboard. A hidden window passes that offer on to the active one, but a destroyed one drops it, and no window gets
  // keys. So a modal dialog is only hidden, and is destroyed when the next one closes.
  static int hiddenId = 0;
  const bool isModal = parent_ && GetWindowLongW(window_, GWL_STYLE) & DS_MODALFRAME;
  if (isModal) ShowWindow(window_, SW_HIDE);
  const Dialog* const finished = isModal ? Find(std::exchange(hiddenId, id_)) : this;
  if (finished) DestroyWindow(finished->window_);
  std::erase_if(dialogs, [](const auto& each) { return !IsWindow(each.second->window_); });
}

void Dialog::Arrange() {
  const SIZE now = SizeOf(window_, GetClientRect);
  const int wider = now.cx - client_.cx, taller = now.cy - client_.cy;
  for (const auto& control : controls_) {
    const Placement& place = control->placement;
    if (!place.right && !place.down && !place.wider && !place.taller) continue;
    RECT box = place.units;
    MapDialogRect(window_, &box);
    SetWindowPos(control->window, nullptr, box.left + wider * place.right / 1000, box.top + taller * place.down / 1000,
                 box.right - box.left + wider * place.wider / 1000, box.bottom - box.top + taller * place.taller / 1000,
                 SWP_NOZORDER | SWP_NOACTIVATE | SWP_NOREDRAW | SWP_NOCOPYBITS);
    control->OnResized();
  }
  for (const auto& [id, page] : dialogs) {
    if (page->parent_ != this || !page->slot_) continue;
    RECT box;
    GetWindowRect(page->slot_->window, &box);
    MapWindowRect(nullptr, window_, &box);
    TabCtrl_AdjustRect(page->slot_->window, FALSE, &box);
    SetWindowPos(page->window_, nullptr, box.left, box.top, box.right - box.left, box.bottom - box.top, SWP_NOZORDER | SWP_NOACTIVATE);
  }
  RedrawWindow(window_, nullptr, nullptr, RDW_INVALIDATE | RDW_ERASE | RDW_FRAME | RDW_ALLCHILDREN);
}

INT_PTR CALLBACK Dialog::OnMessage(HWND window, UINT message, WPARAM wParam, LPARAM lParam) {
  Dialog* const dialog = Of(window);
  return dialog ? dialog->Handle(message, wParam, lParam) : FALSE;
}

INT_PTR Dialog::Handle(UINT message, WPARAM wParam, LPARAM lParam) {
  switch (message) {
    case WM_COMMAND:
      OnCommand(LOWORD(wParam), HIWORD(wParam), reinterpret_cast<HWND>(lParam));
      return TRUE;
    case WM_NOTIFY: {
      auto& header = *reinterpret_cast<NMHDR*>(lParam);
      Control* const control = ControlOf(header.hwndFrom);
      if (control) SetWindowLongPtrW(window_, DWLP_MSGRESULT, control->OnNotify(header));
      return control != nullptr;
    }
    case WM_CTLCOLORSTATIC: {
      const Control* const control = ControlOf(reinterpret_cast<HWND>(lParam));
      if (!control || control->colour == CLR_DEFAULT || painting_) return FALSE;
      // The theme chooses the background.
      painting_ = true;
      const LRESULT brush = SendMessageW(window_, message, wParam, lParam);
      painting_ = false;
      SetTextColor(reinterpret_cast<HDC>(wParam), control->colour);
      return brush;
    }
    case WM_SIZE:
      if (wParam != SIZE_MINIMIZED) Arrange();
      return TRUE;
    case WM_GETMINMAXINFO: {
      // On a screen that is too small, the lists shrink further, so that the buttons stay in reach.
      RECT screen = {};
      SystemParametersInfoW(SPI_GETWORKAREA, 0, &screen, 0);
      reinterpret_cast<MINMAXINFO*>(lParam)->ptMinTrackSize = {std::min(frame_.cx, screen.right - screen.left),
                                                               std::min(frame_.cy, screen.bottom - screen.top)};
      return TRUE;
    }
    case WM_ACTIVATE:
      return OnActivate(LOWORD(wParam) != WA_INACTIVE);
    case WM_CLOSE:
      Emit({id_, "close", {}});
      return TRUE;
    case WM_COPYDATA: {
      // From a second start: Signal in addon.cc.
      const auto& data = *reinterpret_cast<const COPYDATASTRUCT*>(lParam);
      const auto* const path = static_cast<const wchar_t*>(data.lpData);
      Emit({id_, "signal", {}, static_cast<INT_PTR>(data.dwData), {path, path + data.cbData / sizeof(wchar_t)}});
      Show();
      return TRUE;
    }
  }
  return FALSE;
}

}  // namespace deskhand::ui
