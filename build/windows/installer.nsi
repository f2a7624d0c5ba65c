; Installs for one user: that needs no administrator, and lets the app update itself.
; build/windows/package.sh gives the values that are not defined here.

Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include MUI2.nsh
!include LogicLib.nsh
!include Sections.nsh
!include WinVer.nsh

!define APP "FORGE Studio"
!define EXE "$INSTDIR\forge-studio.exe"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\forge-studio"
!define WEBVIEW2_KEY "Microsoft\EdgeUpdate\Clients\{F3017226-FE2A-4295-8BDF-00C3A9A7E4C5}"

Name "${APP}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${APP}"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation
BrandingText "${APP} ${VERSION}"

VIProductVersion "${NUMBERS}"
VIAddVersionKey ProductName "${APP}"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey FileDescription "${APP} installer"
VIAddVersionKey CompanyName "${PUBLISHER}"
VIAddVersionKey LegalCopyright "${PUBLISHER}"

!finalize './sign.sh "%1"' = 0
!uninstfinalize './sign.sh "%1"' = 0

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_FINISHPAGE_RUN "${EXE}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "${APP} will be removed. Your settings, workflows and jobs stay."
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; The app is offered for an extension, and takes it from no other program.
!macro Offer EXTENSION DESCRIPTION
  WriteRegStr HKCU "Software\Classes\ForgeStudio.${EXTENSION}" "" "${DESCRIPTION}"
  WriteRegStr HKCU "Software\Classes\ForgeStudio.${EXTENSION}\DefaultIcon" "" "${EXE},0"
  WriteRegStr HKCU "Software\Classes\ForgeStudio.${EXTENSION}\shell\open\command" "" '"${EXE}" "%1"'
  WriteRegStr HKCU "Software\Classes\.${EXTENSION}\OpenWithProgids" "ForgeStudio.${EXTENSION}" ""
!macroend

!macro Withdraw EXTENSION
  DeleteRegKey HKCU "Software\Classes\ForgeStudio.${EXTENSION}"
  DeleteRegValue HKCU "Software\Classes\.${EXTENSION}\OpenWithProgids" "ForgeStudio.${EXTENSION}"
!macroend

!macro RefreshExplorer
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

Section "${APP}"
  SectionIn RO
  SetOutPath "$INSTDIR"
  File "${PROGRAMS}/forge-studio.exe"
  File "${PROGRAMS}/forge-studio.com"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "${APP}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "${EXE}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" Publisher "${PUBLISHER}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  !insertmacro Offer mrd "ISMRMRD raw MRI data"
  !insertmacro Offer forgepack "${APP} pack"
  !insertmacro RefreshExplorer
SectionEnd

Section "Start menu shortcuts"
  SetOutPath "$PROFILE" ; where the shortcuts start
  CreateShortcut "$SMPROGRAMS\${APP}.lnk" "${EXE}"
  CreateShortcut "$SMPROGRAMS\${APP} Prompt.lnk" "$SYSDIR\cmd.exe" '/K set "PATH=$INSTDIR;%PATH%"'
SectionEnd

Section "Desktop shortcut"
  SetOutPath "$PROFILE"
  CreateShortcut "$DESKTOP\${APP}.lnk" "${EXE}"
SectionEnd

Section "Microsoft WebView2, which draws the window" RuntimeSection
  InitPluginsDir
  File "/oname=$PLUGINSDIR\webview2.exe" "${WEBVIEW2}"
  ClearErrors
  ExecWait '"$PLUGINSDIR\webview2.exe" /silent /install' $0
  ${If} ${Errors}
  ${OrIf} $0 != 0
    MessageBox MB_ICONEXCLAMATION "WebView2 could not be installed; it needs the internet. The commands work without it, and the window will offer it again." /SD IDOK
  ${EndIf}
SectionEnd

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "${APP} needs Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
  ReadRegStr $0 HKLM "SOFTWARE\WOW6432Node\${WEBVIEW2_KEY}" pv
  ReadRegStr $1 HKCU "Software\${WEBVIEW2_KEY}" pv
  ${If} "$0$1" != ""
  ${AndIf} "$0$1" != "0.0.0.0"
    !insertmacro UnselectSection ${RuntimeSection}
    SectionSetText ${RuntimeSection} ""
  ${EndIf}
FunctionEnd

; It deletes files by name, since the user may have chosen a folder that holds others.
Section Uninstall
  ClearErrors
  Delete "${EXE}"
  Delete "$INSTDIR\forge-studio.com"
  ${If} ${Errors}
    MessageBox MB_ICONSTOP "Close ${APP}, and uninstall it again." /SD IDOK
    Abort
  ${EndIf}
  Delete "$INSTDIR\uninstall.exe"
  RMDir /r "$INSTDIR\.forge-studio-update"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\${APP}.lnk"
  Delete "$SMPROGRAMS\${APP} Prompt.lnk"
  Delete "$DESKTOP\${APP}.lnk"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro Withdraw mrd
  !insertmacro Withdraw forgepack
  !insertmacro RefreshExplorer
SectionEnd
