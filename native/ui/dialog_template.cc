// Makes a window from a list of controls, by way of a DLGTEMPLATEEX, for which Windows declares no structure.
#include <map>

#include "dialog.h"

#include <richedit.h>

namespace deskhand::ui {
namespace {

constexpr DWORD kInput = WS_BORDER | WS_TABSTOP;
constexpr DWORD kList = kInput | LVS_REPORT | LVS_OWNERDATA | LVS_SINGLESEL | LVS_SHOWSELALWAYS | LVS_SHAREIMAGELISTS | LVS_NOSORTHEADER;
constexpr WORD kFontPoints = 9;

struct Kind {
  const wchar_t* windowClass;
  DWORD style;
};

// By the names that src/ui/layout.ts gives them. Any other is a plain label.
Kind KindOf(const std::wstring& name) {
  static const auto& kinds = *new std::map<std::wstring, Kind>{
      {L"paragraph", {WC_STATICW, SS_NOPREFIX | SS_EDITCONTROL}},
      {L"line", {WC_STATICW, SS_NOPREFIX | SS_ENDELLIPSIS}},
      {L"rightLine", {WC_STATICW, SS_NOPREFIX | SS_RIGHT}},
      {L"icon", {WC_STATICW, SS_ICON | SS_CENTERIMAGE}},
      {L"separator", {WC_STATICW, SS_ETCHEDHORZ}},
      {L"button", {WC_BUTTONW, WS_TABSTOP}},
      {L"check", {WC_BUTTONW, WS_TABSTOP | BS_AUTOCHECKBOX}},
      {L"field", {WC_EDITW, kInput | ES_AUTOHSCROLL}},
      {L"output", {WC_EDITW, kInput | ES_AUTOHSCROLL | ES_READONLY}},
      {L"textArea", {WC_EDITW, kInput | WS_VSCROLL | ES_MULTILINE | ES_AUTOVSCROLL | ES_WANTRETURN}},
      {L"outputArea", {WC_EDITW, kInput | WS_VSCROLL | ES_MULTILINE | ES_READONLY}},
      // Without ES_SAVESEL, the focus would select all its text.
      {L"rich", {MSFTEDIT_CLASS, WS_TABSTOP | WS_VSCROLL | ES_MULTILINE | ES_READONLY | ES_SAVESEL}},
      {L"dropDown", {WC_COMBOBOXW, WS_TABSTOP | WS_VSCROLL | CBS_DROPDOWNLIST}},
      {L"table", {WC_LISTVIEWW, kList}},
      {L"list", {WC_LISTVIEWW, kList | LVS_NOCOLUMNHEADER}},
      {L"tree", {WC_TREEVIEWW, kInput | TVS_HASBUTTONS | TVS_SHOWSELALWAYS | TVS_DISABLEDRAGDROP | TVS_FULLROWSELECT}},
      {L"tabs", {WC_TABCONTROLW, WS_TABSTOP | WS_CLIPSIBLINGS}},
      {L"progress", {PROGRESS_CLASSW, 0}},
  };
  const auto found = kinds.find(name);
  return found == kinds.end() ? Kind{WC_STATICW, 0} : found->second;
}

DWORD StyleOfFrame(const std::wstring& frame, bool resizable) {
  const DWORD sizing = resizable ? WS_THICKFRAME | WS_CLIPCHILDREN : 0;
  if (frame == L"page") return WS_CHILD | DS_CONTROL;
  if (frame == L"window" && resizable) return WS_OVERLAPPEDWINDOW | sizing;
  return WS_POPUP | WS_CAPTION | WS_SYSMENU | sizing | (frame == L"window" ? 0 : DS_MODALFRAME);
}

struct Template {
  std::vector<WORD> words;

  void Words(std::initializer_list<int> values) { words.insert(words.end(), values.begin(), values.end()); }
  void DoubleWord(DWORD value) { Words({LOWORD(value), HIWORD(value)}); }
  void Text(const std::wstring& text) { words.insert(words.end(), text.c_str(), text.c_str() + text.size() + 1); }
  void Align() { words.resize(words.size() + words.size() % 2); }
};

HICON OurIcon() {
  return LoadIconW(Module(), MAKEINTRESOURCEW(1));
}

void RegisterMainClass() {
  WNDCLASSW type = {};
  type.lpfnWndProc = DefDlgProcW;
  type.cbWndExtra = DLGWINDOWEXTRA;
  type.hInstance = Module();
  type.hIcon = OurIcon();
  type.hCursor = LoadCursorW(nullptr, IDC_ARROW);
  type.lpszClassName = kMainClass;
  RegisterClassW(&type);
}

}  // namespace

int IdOf(const Value& controls, size_t index) {
  constexpr int kFirstId = 100;
  const std::wstring& name = controls[index][0].text;
  return name == L"ok" ? IDOK : name == L"cancel" ? IDCANCEL : kFirstId + static_cast<int>(index);
}

HWND CreateFrom(const Value& arrangement, HWND parent, DLGPROC procedure) {
  const std::wstring& frame = arrangement[0].text;
  const Value &size = arrangement[3], &controls = arrangement[4];
  RegisterMainClass();
  Template dialog;
  dialog.Words({1, 0xFFFF, 0, 0});  // version, signature, help id
  dialog.DoubleWord(frame == L"popup" ? WS_EX_TOPMOST : 0);
  dialog.DoubleWord(StyleOfFrame(frame, arrangement[2].number) | DS_SETFONT);
  dialog.Words({static_cast<int>(controls.items.size()), 0, 0, size[0].Int(), size[1].Int(), 0});  // the last says: no menu
  dialog.Text(frame == L"window" ? kMainClass : L"");
  dialog.Text(arrangement[1].text);
  dialog.Words({kFontPoints, FW_NORMAL, MAKEWORD(FALSE, DEFAULT_CHARSET)});
  dialog.Text(L"Segoe UI");
  for (size_t index = 0; index < controls.items.size(); ++index) {
    const std::wstring& kind = controls[index][1].text;
    const Value& box = controls[index][3];
    const int id = IdOf(controls, index);
    if (kind == L"rich") LoadRichEdit();
    dialog.Align();
    dialog.Words({0, 0, 0, 0});  // help id, extended style
    dialog.DoubleWord(WS_CHILD | KindOf(kind).style | (kind == L"slot" ? 0 : WS_VISIBLE) | (id == IDOK ? BS_DEFPUSHBUTTON : 0));
    dialog.Words({box[0].Int(), box[1].Int(), box[2].Int(), box[3].Int()});
    dialog.DoubleWord(id);
    dialog.Text(KindOf(kind).windowClass);
    dialog.Text(controls[index][2].text);
    dialog.Words({0});  // no creation data
  }
  const HWND window = CreateDialogIndirectParamW(Module(), reinterpret_cast<const DLGTEMPLATE*>(dialog.words.data()), parent, procedure, 0);
  // These two are of Windows' own dialog class, which has no icon of ours.
  if (window && (frame == L"dialog" || frame == L"popup")) SendMessageW(window, WM_SETICON, ICON_BIG, reinterpret_cast<LPARAM>(OurIcon()));
  return window;
}

}  // namespace deskhand::ui
