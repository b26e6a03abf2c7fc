// Reads another program's dialogs from outside, as a screen reader would. Each line of input gets one line of JSON:
// the foreground window and its visible controls. "until TEXT" waits a minute for that to hold TEXT, and gives true or false.
// "focus HANDLE" does the same, for 20 s, until that control has the focus.
// "tap CODE..." presses virtual keys from inside Wine, which also reaches a window that X does not show.
// "time KEY TEXT" taps a digit or capital, and gives the milliseconds until a label holds TEXT and the lists are painted.
#include <windows.h>

#include <commctrl.h>

#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

#include "conversation.h"

namespace {

constexpr int kMostRows = 12, kLongest = 260;

std::string Json(const std::wstring& text) {
  std::string json = "\"";
  for (const wchar_t unit : text) {
    char escape[8];
    snprintf(escape, sizeof escape, "\\u%04x", unit);
    if (unit < ' ' || unit > '~' || unit == '"' || unit == '\\') json += escape;
    else json += static_cast<char>(unit);
  }
  return json + '"';
}

std::string Joined(const std::vector<std::string>& parts) {
  std::string list;
  for (const std::string& part : parts) list += (list.empty() ? "" : ",") + part;
  return '[' + list + ']';
}

std::wstring TextOf(HWND window) {
  std::wstring text(SendMessageW(window, WM_GETTEXTLENGTH, 0, 0) + 1, 0);
  text.resize(SendMessageW(window, WM_GETTEXT, text.size(), reinterpret_cast<LPARAM>(text.data())));
  return text;
}

std::wstring ClassOf(HWND window) {
  wchar_t name[64] = {};
  GetClassNameW(window, name, 64);
  return name;
}

// The common controls take pointers only into their own process.
class Lent {
 public:
  explicit Lent(HWND window) : window_(window) {
    DWORD id;
    GetWindowThreadProcessId(window, &id);
    // It is kept, since lending is slow, and would show in the benchmark.
    if (id == GetProcessId(process_) && WaitForSingleObject(process_, 0) == WAIT_TIMEOUT) return;
    CloseHandle(process_);
    process_ = OpenProcess(PROCESS_ALL_ACCESS, FALSE, id);
    memory_ = static_cast<char*>(VirtualAllocEx(process_, nullptr, 4096, MEM_COMMIT, PAGE_READWRITE));
  }

  template <typename T>
  T Ask(UINT message, WPARAM which, T data) {
    WriteProcessMemory(process_, memory_, &data, sizeof data, nullptr);
    SendMessageW(window_, message, which, reinterpret_cast<LPARAM>(memory_));
    ReadProcessMemory(process_, memory_, &data, sizeof data, nullptr);
    return data;
  }

  template <typename Item>
  std::string Text(UINT message, WPARAM which, Item item) {
    item.pszText = reinterpret_cast<wchar_t*>(memory_ + 1024);
    item.cchTextMax = kLongest;
    wchar_t text[kLongest + 1] = {};
    WriteProcessMemory(process_, item.pszText, text, sizeof text, nullptr);
    Ask(message, which, item);
    ReadProcessMemory(process_, item.pszText, text, 2 * kLongest, nullptr);
    return Json(text);
  }

 private:
  HWND window_;
  static inline HANDLE process_;
  static inline char* memory_;
};

std::string Point(HWND window, RECT box) {
  MapWindowPoints(window, nullptr, reinterpret_cast<POINT*>(&box), 2);
  return "\"x\":" + std::to_string((box.left + box.right) / 2) + ",\"y\":" + std::to_string((box.top + box.bottom) / 2);
}

std::string Item(HWND window, const std::vector<std::string>& cells, RECT box, bool selected) {
  return "{\"cells\":" + Joined(cells) + ",\"selected\":" + (selected ? "true," : "false,") + Point(window, box) + '}';
}

std::string ItemsOf(HWND window, const std::wstring& type, int most) {
  std::vector<std::string> items;
  if (type == WC_LISTVIEWW) {
    Lent lent(window);
    const int top = ListView_GetTopIndex(window), count = ListView_GetItemCount(window);
    const int columns = std::max(1, Header_GetItemCount(ListView_GetHeader(window)));
    for (int row = top; row < count && row < top + most; ++row) {
      std::vector<std::string> cells;
      for (LVITEMW item = {}; item.iSubItem < columns; ++item.iSubItem) cells.push_back(lent.Text(LVM_GETITEMTEXTW, row, item));
      items.push_back(Item(window, cells, lent.Ask(LVM_GETITEMRECT, row, RECT{LVIR_LABEL, 0, 0, 0}), ListView_GetItemState(window, row, LVIS_SELECTED)));
    }
  } else if (type == WC_TREEVIEWW) {
    Lent lent(window);
    for (HTREEITEM at = TreeView_GetFirstVisible(window); at && std::ssize(items) < most; at = TreeView_GetNextVisible(window, at)) {
      TVITEMW item = {};
      item.mask = TVIF_TEXT;
      item.hItem = at;
      RECT box = {};
      memcpy(&box, &at, sizeof at);
      items.push_back(Item(window, {lent.Text(TVM_GETITEMW, 0, item)}, lent.Ask(TVM_GETITEMRECT, TRUE, box), at == TreeView_GetSelection(window)));
    }
  } else if (type == WC_TABCONTROLW) {
    Lent lent(window);
    for (int at = 0; at < TabCtrl_GetItemCount(window); ++at) {
      TCITEMW item = {};
      item.mask = TCIF_TEXT;
      items.push_back(Item(window, {lent.Text(TCM_GETITEMW, at, item)}, lent.Ask(TCM_GETITEMRECT, at, RECT{}), at == TabCtrl_GetCurSel(window)));
    }
  }
  return Joined(items);
}

void Describe(HWND parent, HWND focus, std::vector<std::string>& controls) {
  for (HWND window = GetWindow(parent, GW_CHILD); window; window = GetWindow(window, GW_HWNDNEXT)) {
    const std::wstring type = ClassOf(window);
    if (!IsWindowVisible(window)) continue;
    if (type == L"#32770") Describe(window, focus, controls);
    RECT box;
    GetClientRect(window, &box);
    const auto flag = [](const char* key, bool on) { return std::string(",\"") + key + (on ? "\":true" : "\":false"); };
    controls.push_back("{\"handle\":" + std::to_string(HandleToLong(window)) + ",\"type\":" + Json(type) + ",\"text\":" + Json(TextOf(window)) + ',' + Point(window, box) +
                       flag("enabled", IsWindowEnabled(window)) + flag("focused", window == focus) +
                       flag("tabStop", GetWindowLongW(window, GWL_STYLE) & WS_TABSTOP) +
                       flag("checked", type == WC_BUTTONW && SendMessageW(window, BM_GETCHECK, 0, 0)) +
                       ",\"items\":" + ItemsOf(window, type, kMostRows) + '}');
  }
}

// Whether a label, a field, or a cell in a list's first row, holds the text. It asks as little as it can.
bool Shows(HWND parent, const std::string& wanted) {
  for (HWND window = GetWindow(parent, GW_CHILD); window; window = GetWindow(window, GW_HWNDNEXT)) {
    const std::wstring type = ClassOf(window);
    if (type == WC_BUTTONW) continue;
    const std::string shown = type == WC_LISTVIEWW ? ItemsOf(window, type, 1) : Json(TextOf(window));
    if (type == L"#32770" ? Shows(window, wanted) : shown.find(wanted) != std::string::npos && IsWindowVisible(window)) return true;
  }
  return false;
}

void Tap(BYTE key) {
  for (const DWORD flags : {0, KEYEVENTF_KEYUP}) keybd_event(key, 0, flags, 0);
}

std::string TimeKey(char key, const std::string& wanted) {
  std::vector<HWND> labels, lists;
  const HWND page = FindWindowExW(GetForegroundWindow(), nullptr, L"#32770", nullptr);
  for (HWND window = GetWindow(page, GW_CHILD); window; window = GetWindow(window, GW_HWNDNEXT)) {
    if (ClassOf(window) == WC_STATICW) labels.push_back(window);
    if (ClassOf(window) == WC_LISTVIEWW) lists.push_back(window);
  }
  const auto holds = [&](HWND label) {
    wchar_t text[kLongest] = {};
    InternalGetWindowText(label, text, kLongest);
    return Json(text) == wanted;
  };
  const auto isStale = [](HWND list) { return GetUpdateRect(list, nullptr, FALSE); };
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  Tap(key);
  for (; std::ranges::none_of(labels, holds) || isStale(lists.at(0)); Sleep(2)) {
    if (Clock::now() - start > std::chrono::seconds(10)) return "never";
  }
  SendMessageW(page, WM_NULL, 0, 0);  // is answered when the painting has ended
  return std::to_string(std::chrono::duration<double, std::milli>(Clock::now() - start).count());
}

HWND Focus() {
  GUITHREADINFO thread = {};
  thread.cbSize = sizeof thread;
  GetGUIThreadInfo(0, &thread);
  return thread.hwndFocus;
}

bool GetsFocus(std::istream& rest) {
  long handle = 0;
  rest >> handle;
  for (const ULONGLONG end = GetTickCount64() + 20'000; GetTickCount64() < end; Sleep(2)) {
    if (HandleToLong(Focus()) == handle) return true;
  }
  return false;
}

std::string Foreground() {
  const HWND window = GetForegroundWindow();
  std::vector<std::string> controls;
  if (window && IsWindowVisible(window)) Describe(window, Focus(), controls);
  return "\"title\":" + Json(TextOf(window)) + ",\"controls\":" + Joined(controls);
}

}  // namespace

int wmain() {
  Converse([](const std::string& command, std::istream& rest) -> std::string {
    if (command == "read") return '{' + Foreground() + '}';
    if (command == "focus") return GetsFocus(rest) ? "true" : "false";
    if (command == "tap") {
      for (int code; rest >> code;) Tap(code);
      return "true";
    }
    char key = 0;
    if (command == "time") rest >> key;
    std::string wanted;
    std::getline(rest >> std::ws, wanted);
    if (key) return TimeKey(key, wanted);
    for (const ULONGLONG end = GetTickCount64() + 60'000; GetTickCount64() < end; Sleep(10)) {
      if (Shows(GetForegroundWindow(), wanted)) return "true";
    }
    return "false";
  });
  return 0;
}
