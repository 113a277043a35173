import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { readInitCodeAlone } from '../../../src/formats/init-code/apply.ts'
import { readInitCode } from '../../../src/formats/init-code/read.ts'
import { looksLikeInitCode } from '../../../src/formats/init-code/recognise.ts'
import { PanelkitError } from '../../../src/panel/errors.ts'
import { sent } from './sent.ts'

const errorsOf = (text: string) => readInitCode(text).findings.filter(({ severity }) => severity === 'error')

const FORMS: Record<string, string> = {
  'one call for each command': 'put(0xB9,0xF1,0x12);\nput(0x11);\nmdelay(120);\nput(0x29);',
  'no semicolons': 'Acme panel (rev 2)\nregw(0xB9,0xF1,0x12)\nregw(0x11)\nDelay(120)\nregw(0x29)',
  'a handle in front': `static int acme_on(struct acme *ctx)
    {
      int ret;
      mipi_dsi_dcs_write_seq(ctx->dsi, 0xb9, 0xf1,
                             0x12);
      ret = mipi_dsi_dcs_exit_sleep_mode(ctx->dsi);
      if (ret < 0) { dev_err(dev, "failed: %d\\n", ret); return ret; }
      usleep_range(120000, 121000);
      mipi_dsi_dcs_write_seq(ctx->dsi, MIPI_DCS_SET_DISPLAY_ON);
      return 0;
    }`,
  'counts in the names':
    'DCS_Long_Write_2P(0xB9,0xF1,0x12);DCS_Short_Write_NP(0x11);Delay(120);DCS_Short_Write_NP(0x29);',
  'a length first': 'tx(3,0xB9,0xF1,0x12); tx(1,0x11); delay_ms(120); tx(1,0x29);',
  'a length second': 'tx(0xB9,2,0xF1,0x12); tx(0x11,0); delay_ms(120); tx(0x29,0);',
  'a data type first': 'tx(0x39,0xB9,0xF1,0x12); tx(0x05,0x11); delay_ms(120); tx(0x05,0x29);',
  'a channel and a data type':
    'REGS.WRITE(0,0x39,0xB9,0xF1,0x12)\nREGS.WRITE(0,0x05,0x11)\nTIME.DELAY(120)\nREGS.WRITE(0,0x05,0x29)',
  'a selector first': 'SSD_SEND(0x01,0xB9,0xF1,0x12); SSD_SEND(0x01,0x11); Delay(120); SSD_SEND(0x01,0x29);',
  'command and data calls':
    'tft.writeCommand(0xB9); tft.writeData(0xF1); tft.writeData(0x12);\ntft.writeCommand(0x11); delay(120); tft.writeCommand(0x29);',
  'command and data calls of any name': 'aa(0xB9); bb(0xF1); bb(0x12); aa(0x11); delay(120); aa(0x29);',
  'a length call': 'SET_DCS(3);W_D(0xB9);W_D(0xF1);W_D(0x12);SET_DCS(1);W_D(0x11);Delay(120);SET_DCS(1);W_D(0x29);',
  'a length, a command and data':
    'SSD_Number(0x03);SSD_CMD(0xB9);SSD_PAR(0xF1);SSD_PAR(0x12);SSD_CMD(0x11);Delayms(120);SSD_Number(0x01);SSD_CMD(0x29);',
  'a length and a command in one call':
    'DSI_CMD(0x03,0xB9);DSI_PA(0xF1);DSI_PA(0x12);DSI_CMD(0x01,0x11);DelayX1ms(120);DSI_CMD(0x01,0x29);',
  'a call that sets the data type':
    'DataType(0x39);WriteAddr(0xB9);WriteData(0xF1);WriteData(0x12);\nDataType(0x05);WriteAddr(0x11);Delay(120);WriteAddr(0x29);',
  'macros for bytes, arithmetic and a wait': `#define KEY 0xF1, 0x12
    #define LOW(x) ((x) % 256)
    #define SUM 50 + 10
    #define Delay(n) udelay(n)
    send(0xB9, KEY); send(0x11); Delay(70000 + 1000 * SUM - 10); send(LOW(0x129));`,
  'a macro that is defined anew':
    '#define V 0xF1\n#define W V\ncmd(0xB9); dat(W);\n#undef V\n#define V 0x12\ndat(W); cmd(0x11); delay(120); cmd(0x29);',
  'the setup of a bridge around the packets': `SPI_WriteCmd(0xB7);SPI_WriteData(0x50);SPI_WriteData(0x02);
    GP_COMMAD_PA(03);SPI_WriteData(0xB9);SPI_WriteData(0xF1);SPI_WriteData(0x12);
    GP_COMMAD_PA(01);SPI_WriteData(0x11);Delay_ms(120);GP_COMMAD_PA(01);SPI_WriteData(0x29);
    SPI_WriteCmd(0xB7);SPI_WriteData(0x4B);SPI_WriteData(0x02);`,
  'packets in the registers of a bridge': `W_C(0xBC);W_D(0x03);W_D(0x00);W_C(0xBF);W_D(0xB9);W_D(0xF1);W_D(0x12);
    W_C(0xBC);W_D(0x01);W_D(0x00);W_C(0xBF);W_D(0x11);Delay(120);W_C(0xBF);W_D(0x29);`,
  'named arrays': `const U16 B9[3] = {0xB9,0xF1,0x12};
    void main() { DCS_Long_Write_FIFO(3,B9); DCS_Short_Write_NP(0x11); Delay(120); DCS_Short_Write_NP(0x29); }`,
  'ESP-IDF calls': `ESP_ERROR_CHECK(esp_lcd_panel_io_tx_param(io, 0xB9, (uint8_t[]){0xF1, 0x12}, 2));
    ESP_ERROR_CHECK(esp_lcd_panel_io_tx_param(io, 0x11, NULL, 0)); vTaskDelay(pdMS_TO_TICKS(120));
    ESP_ERROR_CHECK(esp_lcd_panel_io_tx_param(io, 0x29, NULL, 0));`,
  "MediaTek's command queue": `data_array[0] = 0x00033902; data_array[1] = 0x0012F1B9; dsi_set_cmdq(&data_array, 2, 1);
    data_array[0] = 0x00110500; dsi_set_cmdq(data_array, 1, 1); MDELAY(120);
    data_array[0] = 0x00290500; dsi_set_cmdq(data_array, 1, 1);`,
  "MediaTek's table": `#define REGFLAG_DELAY 0xFE
    static struct LCM_setting_table t[] = {
    {0xB9, 2, {0xF1, /* 0x13, */ 0x12}},
    #if 0
    {0xB0, 1, {0x01}},
    #endif
    {0x11, 0, {0x00}}, {REGFLAG_DELAY, 120, {}}, {0x29, 0, {}}, {REGFLAG_END_OF_TABLE, 0x00, {}} };`,
  'rows alone': '{0xB9,2,{0xF1,0x12}},\n{0x11,0,{}},\n{REGFLAG_UDELAY,120000,{}},\n{0x29,0,{}},',
  'rows with a data type':
    't[] = {{0x39,0xB9,2,{0xF1,0x12}},{0x05,0x11,0,{}},{REGFLAG_ESCAPE_ID,REGFLAG_DELAY_MS_V3,120,{}},{0x05,0x29,0,{}}};',
  'rows with a type and a wait': 't[] = {{0x39,0,3,{0xB9,0xF1,0x12}},{0x05,120,1,{0x11}},{0x05,0,1,{0x29}}};',
  'rows with a length only':
    't[] = {{LCM_SEND(3),{0xB9,0xF1,0x12}},{LCM_SEND(1),{0x11}},{LCM_SLEEP(120)},{LCM_SEND(1),{0x29}}};',
  "Spreadtrum's table": `#define TAG_SHIFT 24
    #define LCM_SEND(len) ((1 << TAG_SHIFT)| len)
    #define LCM_SLEEP(ms) ((2 << TAG_SHIFT)| ms)
    t[] = {{LCM_SEND(5),{3,0,0xB9,0xF1,0x12}},{LCM_SEND(1),{0x11}},{LCM_SLEEP(120)},{LCM_SEND(1),{0x29}}};`,
  "Qualcomm's table, whose rows point to their bytes": `char key[3] = {0xB9,0xF1,0x12};
    char wake[1] = {0x11}; char on[1] = {0x29};
    struct dsi_cmd_desc t[] = { {DTYPE_DCS_LWRITE, 1, 0, 0, 0, sizeof(key), key},
    {DTYPE_DCS_WRITE, 1, 0, 0, 120, sizeof(wake), wake}, {DTYPE_DCS_WRITE, 1, 0, 0, 0, sizeof(on), on} };`,
  'rows with one named field': 't[] = {{.data = {0xB9,0xF1,0x12}}, {.data = {0x11}}, {DELAY, 120}, {.data = {0x29}}};',
  'a wait without brackets among calls': 'WR(0xB9,0xF1,0x12)\nWR(0x11)\nDELAY 120ms\nWR(0x29)',
  'lines with 0x on the command only': '0xB9 F1 12\n0x11\ndelay 120\n0x29',
  "ESP-IDF's table": `static const acme_lcd_init_cmd_t lcd_init_cmds[] = {
    {0xB9, (uint8_t []){0xF1, 0x12}, 2, 0}, {0x11, (uint8_t[]){0x00}, 0, 120}, {0x29, NULL, 0, 0}, };`,
  'a table of macros':
    'static const struct c t[] = { _INIT_DCS_CMD(0xB9,0xF1,0x12), _INIT_DCS_CMD(0x11), _INIT_DELAY_CMD(120), _INIT_DCS_CMD(0x29), {} };',
  'an array of records': 'const u8 t[] = {\n0xB9, 2, 0xF1, 0x12,\n0x11, 0,\nDELAY, 120,\n0x29, 0,\n};',
  'macros of the file':
    '#define KEY (0xF0 | 1)\n#define UNLOCK(x) send(0xB9, KEY, x)\nUNLOCK(0x12); send(0x11); delay(2 * 60); send(0x29);',
  'results that are tested': `int start(void) { u8 key[] = {0xB9,0xF1,0x12};
    ret = write_to_panel(dsi, key, sizeof(key)); if (ret) goto fail;
    if (mipi_dsi_dcs_exit_sleep_mode(dsi) < 0) goto fail;
    msleep(120); return mipi_dsi_dcs_write_seq(dsi, 0x29);
    fail: gpiod_set_value(ctx->reset, 1); }`,
  'a name that also speaks of the board':
    'lp_mode_write(0xB9,0xF1,0x12); lp_mode_write(0x11); delay(120); lp_mode_write(0x29);',
  'lines of hex': '# start\nB9 F1 12 // key\n11 ; wake\ndelay 120\n29\n',
  'lines with 0x and commas': '0xB9,0xF1,0x12,\n0x11,\nDelay(120);\n0x29,\n',
  'lines with R': 'RB9 F1 12\nR11\nwait 120 ms\nR29',
  'lines with a word and a type':
    'mipi.write 0x39 0xB9 0xF1 0x12\nmipi.write 0x05 0x11\ndelay 120\nmipi.write 0x05 0x29',
  'lines with a word and a length': 'REGISTER,B9,02,F1,12\nREGISTER,11,00\nDelay,120\nREGISTER,29,00',
  'lines of command and data': 'CMD B9\nDATA F1 12\nCMD 11\nDELAY 120ms\nCMD 29',
  "lines of Rockchip's records": '39 00 03 B9 F1 12\n05 78 01 11\n05 00 01 29',
  "a bridge's functions that count and send the bytes": `SSD2828_Cmd(0xB7);SSD2828_Data(0x50);SSD2828_Data(0x02);
    SSD2828_Open(3);SSD2828_Data(0xB9);SSD2828_Data(0xF1);SSD2828_Data(0x12);
    SSD2828_Open(1);SSD2828_Data(0x11);Delay(120);SSD2828_Open(1);SSD2828_Data(0x29);`,
  "a bridge's configuration among counted commands": `W_C(0xB7);W_D(0x50);W_D(0x02);
    SetSize(3);W_C(0xB9);W_D(0xF1);W_D(0x12);SetSize(1);W_C(0x11);Delay(120);SetSize(1);W_C(0x29);`,
  "a bridge's function for DCS": 'SSD2828_DcsWrite(0xB9,0xF1,0x12); send(0x11); Delay(120); send(0x29);',
  'writes to other chips':
    'IIC_Write(0x7C,0x00,0x0F); SPI_2825_WrReg(0xB8,0x0000); send(0xB9,0xF1,0x12); send(0x11); Delay(120); send(0x29);',
  'two length calls': 'LP(3);W_D(0xB9);W_D(0xF1);W_D(0x12);SP(1);W_D(0x11);Delay(120);SP(1);W_D(0x29);',
  'a word that marks commands and parameters':
    'Put(Command,0xB9);Put(Parameter,0xF1);Put(Parameter,0x12);Put(Command,0x11);Delay(120);Put(Command,0x29);',
  'a bit that marks commands and parameters': 'Put(0,0xB9);Put(1,0xF1);Put(1,0x12);Put(0,0x11);Delay(120);Put(0,0x29);',
  'names that differ in their count': 'put_2data(0xB9,0xF1,0x12); put_0data(0x11); Delay(120); put_0data(0x29);',
  'a length that counts the data type':
    'tx(0x04,0x39,0xB9,0xF1,0x12); tx(0x02,0x05,0x11); Delay(120); tx(0x02,0x05,0x29);',
  'a length and then a data type': 'tx(3,0x39,0xB9,0xF1,0x12); tx(1,0x05,0x11); Delay(120); tx(1,0x05,0x29);',
  'lines with the header of each packet': '39 03 00 B9 F1 12\n05 11\ndelay 120\n05 29',
  'a unit in the brackets': 'send(0xB9,0xF1,0x12); send(0x11); Delay (120ms); send(0x29);',
  "Lua's comments": 'w(0xB9,0xF1,0x12) -- key\n--w(0xB0,0x01)\nw(0x11) -- w(0x35,0x00)\ndelay(120)\nw(0x29)',
  'an #if around all of the code':
    '#include "lcd.h"\n#ifdef ACME\nvoid init() { send(0xB9,0xF1,0x12); send(0x11); Delay(120); send(0x29); }\n#endif',
  'full-width punctuation': 'send（0xB9，0xF1，0x12）；//设置\nsend(0x11);\ndelay(120);\nsend(0x29);',
}

describe.each(Object.entries(FORMS))('%s', (_, text) => {
  test('gives its bytes and its wait', () => {
    expect(errorsOf(text)).toEqual([])
    expect(sent(readInitCode(text).on)).toBe('B9 F1 12, 11, 120 ms, 29')
  })
  test('is recognised', () => expect(looksLikeInitCode(text)).toBe(true))
})

test.each([
  ['init-length', 2, 'GP_COMMAD_PA(1);W_D(0x11);\nGP_COMMAD_PA(4);W_D(0xB9);W_D(0xF1);'],
  ['init-length', 2, '{0x11,0,{}},\n{0xB9,3,{0xF1,0x12}},'],
  ['init-length', 2, '{0x11,0,{}},\n{0xB9,1,{0xF1,0x12}},'],
  ['init-length', 1, 't[] = {{0xB9,(uint8_t[]){0xF1,0x12},3,0},\n{0x11,NULL,0,120}};'],
  ['init-length', 1, 'Generic_Long_Write_3P(0xB9,0xF1,0x12);'],
  ['init-length', 1, 'tx(4,0xB9,0xF1,0x12);\ntx(1,0x11);'],
  ['init-length', 1, '39 00 04 B9 F1 12\n15 00 02 B0 01\n05 78 01 11\n05 00 01 29'],
  ['init-length', 1, 'a[0]=0x00053902; a[1]=0x0012F1B9; dsi_set_cmdq(a,2,1);'],
  ['init-length', 2, '{5,{3,0,0xB9,0xF1,0x12}},{5,{3,0,0xB1,0x01,0x02}},\n{5,{4,0,0xB2,0x01,0x02}},'],
  ['init-value', 2, 'command 0x11\ncommand 0xB2 12 12 0 0x33\ncommand 0x29'],
  ['init-unknown-macro', 2, 'send(0x11);\nsend(0xB9, VCOM);'],
  ['init-unknown-macro', 2, 'send(0x11);\nsend(SETEXTC, 0x01);'],
  ['init-unknown-macro', 2, 'send(0x11);\nmdelay(WAKE_MS);'],
  ['init-unknown-macro', 2, '{0x11,0,{}},\n{REGFLAG_OTHER,5,{}},'],
  ['init-unknown-macro', 6, '#ifdef A\n#define V 1\n#else\n#define V 2\n#endif\nsend(0xB0, V);'],
  ['init-unknown-macro', 1, 't[] = {{0xB0,1,{\n#ifdef A\n0x01\n#endif\n}}};'],
  ['init-unknown-call', 2, 'send(0x11,0x00);\nwrite_page(0x01);'],
  ['init-unknown-call', 2, 'send(0x11);\nIdle(120);\nsend(0x29);'],
  ['init-unknown-call', 2, 'send(0x11);\nload_gamma();'],
  ['init-unknown-call', 2, 'void init() { send(0x11);\n#include "gamma.h"\n}'],
  ['init-conditional', 3, 'send(0x11);\n#ifdef FLIP\nsend(0x36,0x03);\n#endif'],
  ['init-conditional', 3, 't[] = {{0x11,0,{}},\n#if FLIP\n{0x36,1,{0x03}},\n#endif\n};'],
  ['init-conditional', 2, 'send(0x11);\nif (flip) send(0x36,0x03);'],
  ['init-conditional', 2, 'send(0x11);\nfor (i = 0; i < 3; i++) { mdelay(40); }'],
  ['init-value', 1, 'WriteComm(0xF000); WriteData(0x55);\nWriteComm(0x11);'],
  ['init-wait', 2, 'send(0x11);\nvTaskDelay(12);'],
  ['init-wait', 2, 'send(0x11);\nmcudelay(12);'],
  ['init-wait', 2, 'send(0x11);\nus_mdelay(12);'],
  ['init-wait', 2, 'send(0x11);\ndelay_10ms(12);'],
  ['init-length', 2, 'C(2,0xB0);PA(0x01);C(1,0x11);\nC(3,0xB1);PA(0x01);C(1,0x29);'],
  ['init-length', 2, 'DataType(0x05);WriteAddr(0x11);\nDataType(0x05);WriteAddr(0xB0);WriteData(0x01);'],
  ['init-unreadable', 2, 'DataType(0x29);WriteAddr(0xB0);WriteData(0x01);\nWriteAddr(0x11);'],
  ['init-unknown-macro', 2, 'u8 b[] = {0x36,0x01};\nb[1] |= 2; send(dsi,b,2); send(dsi,0x11);'],
  ['init-unreadable', 2, '11\nB9 F1 1G\n29'],
  ['init-unreadable', 2, '11\nthen wait at least 120 ms\n29'],
  ['init-unreadable', 2, 'E0 00 01 02 03 04 05 06 07\n   08 09\n11'],
  ['init-unreadable', 2, 'send(0x11);\nB9 F1 12\nsend(0x29);'],
  ['init-wait', 2, 'send(0xB0,0x01);\nsend(0x11,120);\nsend(0x29,0x00);'],
  ['init-wait', 2, '{0xB0,0x01},\n{0xFE,120},\n{0x29,0x00},'],
  ['init-wait', 3, 'u8 t[] = {\n0xB9, 2, 0xF1, 0x12,\n0x11, CMD_DELAY, 120,\n0x29, 0 };'],
  ['init-unknown-macro', 2, '{0xB0,1,{0x01}},\n{CMD_EXIT_SLEEP,0,{}},'],
  ['init-unknown-macro', 2, 'send(dsi,0x11);\nsend(dsi,lcd_gamma,16);'],
  ['init-unknown-call', 2, 'send(0x11);\nLOAD_GAMMA;'],
  [
    'init-unknown-call',
    2,
    'void write_level(u8 n) { send(0x51,n); }\nvoid init() { write_level(0x80); send(0x11); send(0x29); }',
  ],
  ['init-conditional', 1, 'ret = send(0xB0,0x01) || send(0x11);'],
  ['init-unreadable', 2, 'B0 01\n11; delay 120\n29'],
  ['init-unreadable', 2, '11\nB9F112\n29'],
  ['init-unreadable', 1, '1 B9 F1 12\n11\n29'],
  ['init-unreadable', 1, '39 00 03 B9 F1 12 05 78 01 11 05 00 01 29'],
  ['init-unreadable', 2, 't[] = {{0x51,1,{0x00}},{0x11,0,{}}};\nvoid init() { t[0].data[0] = 0x80; push(t); }'],
  ['init-conditional', 2, '#ifdef A\nsend(0x11);\n#else\nsend(0x29);\n#endif'],
  ['init-conditional', 4, '#ifdef A\nsend(0x11);\n#ifdef B\nsend(0x29);\n#endif\n#endif'],
  ['init-unreadable', 2, 'send(0x11);\n;send(0xB0,0x01);\nsend(0x29);'],
  ['init-unreadable', 2, 'send(0x11);\n/send(0xB0,0x01);\nsend(0x29);'],
  ['init-unreadable', 2, 'RE0 00 01\n02 03\nR11\nR29'],
  ['init-unreadable', 2, 'E0,00,01,02,03,04,05,06,07,\n08,09\n11\n29'],
  ['init-unreadable', 2, 'W 11\nD 120\nW 29'],
  ['init-unreadable', 1, 'long_write(0x03,0xB9,0xF1,0x12);\nsend(0x11);'],
  ['init-unreadable', 2, '{2,{0x05,0x11}},{DELAY,120},\n{2,{0x05,0x29}},{3,{0x15,0x35,0x00}},'],
  ['init-unknown-call', 2, 'send(0x11);\nRD(0x0A,0x01); RD(0xDA,0x01); RD(0xDB,0x01);'],
  ['init-reset', 2, 'send(0x11);\nSET_RESET_PIN(0);\nsend(0x29);'],
])('%s on line %i of %j', (rule, line, text) => {
  expect(errorsOf(text)).toContainEqual(
    expect.objectContaining({ rule, message: expect.stringMatching(`^line ${line}: `) }),
  )
})

test.each([
  ['asus_mdelay(120)', 120],
  ['asus_delay(120)', 120],
  ['focus_msleep(120)', 120],
  ['framework_mdelay(120)', 120],
  ['asus_udelay(2000)', 2],
  ['Delayus(2000)', 2],
  ['delay_nus(2000)', 2],
  ['lcd_uDelay(2000)', 2],
  ['delayMicroseconds(2000)', 2],
  ['ndelay(2000000)', 2],
  ['delay_s(2)', 2000],
  ['ssleep(2)', 2000],
  ['delay_1ms(7)', 7],
  ['DelayX10ms(7)', 70],
])('%s waits %i ms', (call, ms) => {
  expect(sent(readInitCode(`send(0x11); ${call}; send(0x29);`).on)).toBe(`11, ${ms} ms, 29`)
})

test('other C is not taken for init code', () => {
  const text = `#include <unistd.h>\n${'count++;\n'.repeat(40)}probe(0x50); probe(0x2c); usleep(5);`
  expect([text, DRIVER].map(looksLikeInitCode)).toEqual([false, true])
})

test('plain bytes that happen to look like lengths or types stay bytes', () => {
  const text = 'FF 98 81 03\n01 00\n05 00\n15 01\n39 01 02\nE0 00\n11\n29'
  expect(sent(readInitCode(text).on)).toBe(text.replaceAll('\n', ', '))
})

test.each([
  ['B0 01, 11, 29', '28, 10'],
  ['B0 01, 11, 29', '28, 10, 4F 01'],
  ['B0 01, 29, 11', '28, 10'],
  ['11, 29, FF 03, 10 00, 12 01', ''],
])('a file that goes on from %s has the shutdown "%s"', (start, stop) => {
  const { on, off } = readInitCode(`${start}, ${stop}`.replaceAll(', ', '\n'))
  expect([sent(on), sent(off)]).toEqual([start, stop])
})

test('a write is generic where the code says so', () => {
  expect(readInitCode('Generic_Short_Write_1P(0xB0,0x01); DCS_Short_Write_NP(0x11);').on).toEqual([
    { generic: 'B0 01' },
    { dcs: 'exit_sleep_mode' },
  ])
})

test.each([
  'SetSize(2);W_D(0xB0);W_D(0x01); DCS_MODE SetSize(1);W_D(0x11);',
  'W_C(0xBC);W_D(0x02);W_D(0x00);W_C(0xBF);W_D(0xB0);W_D(0x01); DCS_MODE W_C(0xBC);W_D(0x01);W_D(0x00);W_C(0xBF);W_D(0x11);',
])("bit 6 of a bridge's configuration gives the kind of packet in %s", (packets) => {
  const mode = (low: string) => `W_C(0xB7);W_D(${low});W_D(0x02);`
  const { on, findings } = readInitCode(mode('0x10') + packets.replace('DCS_MODE', mode('0x50')))
  expect(on).toEqual([{ generic: 'B0 01' }, { dcs: 'exit_sleep_mode' }])
  expect(findings[0]).toMatchObject({ severity: 'warning', message: expect.stringContaining('read as generic') })
})

test.each([
  ['host_write(DSI_DCS_LONG_WRITE, a, b);', 'dcs'],
  ['write_register(config & ~DCS_BIT);', 'generic'],
  ['if (a < LIMIT) dcs_write(a, b); else other(a, b);', 'generic'],
])('a generic function whose body is %s sends %s', (body, kind) => {
  const text = `void Generic_Write(u8 a, u8 b) { ${body} }\nvoid init() { Generic_Write(0xB0,0x01); }`
  expect(readInitCode(text).on).toEqual([{ [kind]: 'B0 01' }])
})

test.each([
  ['LCD_RST_0; Delay(10); LCD_RST_1; Delay(20); send(0x11);', [{ assert: 10 }, { release: 20 }]],
  ['reset 0\ndelay 10\nreset 1\ndelay 20\n11', [{ assert: 10 }, { release: 20 }]],
  [
    'A_RST(0); B_RST(0); Delay(10); A_RST(1); B_RST(1); send(0x11);',
    [{ assert: 0 }, { assert: 10 }, { release: 0 }, { release: 0 }],
  ],
  ['HOST_RESET(0); Delay(5); HOST_RESET(1); LCD_RESET(0); Delay(10); LCD_RESET(1); send(0x11);', []],
])('the reset of %j is %j', (text, reset) => expect(readInitCode(text).reset).toEqual(reset))

test('calls that never wake the panel are recognised', () => {
  expect([5, 2].map((count) => looksLikeInitCode('send(0xB0,0x01);\n'.repeat(count)))).toEqual([true, false])
})

const DRIVER = `#include "lcm_drv.h"
  #define MDELAY(n) (lcm_util.mdelay(n))
  struct LCM_setting_table { unsigned cmd; unsigned char count; unsigned char para_list[64]; };
  static struct LCM_setting_table start[] = { {0xB9,2,{0xF1,0x12}}, {0x11,0,{}}, {REGFLAG_DELAY,120,{}} };
  static struct LCM_setting_table stop[] = { {0x28,0,{}}, {0x10,0,{}}, {REGFLAG_DELAY,100,{}} };
  static void push_table(struct LCM_setting_table *table, unsigned int count, unsigned char force)
  {
    for (i = 0; i < count; i++) switch (table[i].cmd) {
      case REGFLAG_DELAY: MDELAY(table[i].count); break;
      default: dsi_set_cmdq_V2(cmd, table[i].count, table[i].para_list, force);
    }
  }
  static void lcm_get_params(LCM_PARAMS *params) { memset(params, 0, sizeof(LCM_PARAMS)); params->width = 480; }
  static void lcm_init(void)
  {
    lcd_3v3_en(1); tp_reset(0); SET_RESET_PIN(1); MDELAY(1); SET_RESET_PIN(0); MDELAY(10); SET_RESET_PIN(1); MDELAY(20);
    push_table(start, sizeof(start) / sizeof(struct LCM_setting_table), 1);
    data_array[0] = 0x00290500; dsi_set_cmdq(data_array, 1, 1);
  }
  static void lcm_suspend(void) { push_table(stop, ARRAY_SIZE(stop), 1); SET_RESET_PIN(0); }
  static void lcm_resume(void) { lcm_init(); }
  LCM_DRIVER acme_drv = { .name = "acme", .init = lcm_init, };`

test('a whole driver gives its reset, its start-up and its shutdown', () => {
  const { on, off, reset, unused } = readInitCode(DRIVER)
  expect(errorsOf(DRIVER)).toEqual([])
  expect(reset).toEqual([{ release: 1 }, { assert: 10 }, { release: 20 }])
  expect([sent(on), sent(off), unused]).toEqual(['B9 F1 12, 11, 120 ms, 29', '28, 10, 100 ms', []])
})

const START = 'int start(void) { send(0x11); delay(120); send(0x29); }'
const TABLE = 'const cmd_t table[] = { {0x11, NULL, 0, 120}, {0x29, NULL, 0, 0} };'
const rulesOf = (text, options = {}) => readInitCode(text, options).findings.map(({ rule }) => rule)

test.each([
  ['of a platform that can be run', DRIVER],
  ['that puts a function into a struct', `${START}\nstruct panel_operations ops = { .panel_init = start };`],
  ['that assigns a function', `${START}\nvoid attach(struct info *info) { info->on = &start; }`],
  ['that passes a function', `${START}\nmodule_init(start);`],
  ['whose functions the platform calls by name', `#include <common.h>\n${START}\nvoid stop(void) { send(0x28); }`],
  ['that hands over a table', `#include "lcd.h"\n${TABLE}\nvoid app_main() { config_t c = { .init_cmds = table }; }`],
])('a driver %s is said not to have been run', (_, text) => expect(rulesOf(text)).toContain('init-not-run'))

test('a table that is picked from a driver is said not to have been run', () => {
  expect(rulesOf(DRIVER, { names: ['start'] })).toContain('init-not-run')
})

test('a fragment is not taken for a driver', () => {
  const fragments = [`#include "lcd.h"\n${START}`, `${START}\nvoid init(void) { start(); }`, ...Object.values(FORMS)]
  expect(fragments.filter((text) => rulesOf(text).includes('init-not-run'))).toEqual([])
})

test("a kernel driver's context and its reset pin are no bytes", () => {
  const { on, reset, findings } = readInitCode(`int prepare(void) {
    struct mipi_dsi_multi_context dsi_ctx = { .dsi = ctx->dsi };
    gpiod_set_value_cansleep(ctx->reset_gpio, 1); msleep(5); gpiod_set_value_cansleep(ctx->reset_gpio, 0); msleep(9);
    mipi_dsi_dcs_write_seq_multi(&dsi_ctx, 0xb0, 0x01); mipi_dsi_dcs_exit_sleep_mode_multi(&dsi_ctx);
    mipi_dsi_dcs_set_column_address_multi(&dsi_ctx, 0, 0x0437);
    if (dsi_ctx.accum_err) gpiod_set_value_cansleep(ctx->reset_gpio, 1); }`)
  expect([sent(on), reset, findings]).toEqual(['B0 01, 11, 2A 00 00 04 37', [{ assert: 5 }, { release: 9 }], []])
})

test('a long start-up that cannot be read does not give way to a short one that can', () => {
  const text = `void unlock() { send(0xB0,0x01); }\nvoid start() { ${'send(REG,VALUE); '.repeat(12)} }`
  expect(errorsOf(text)).toMatchObject([{ rule: 'init-several-sequences' }])
})

test('of two start-ups, the user names one', () => {
  const text = 'a[] = {{0xB0,1,{0x01}},{0x11,0,{}}};\nb[] = {{0xB0,1,{0x02}},{0x11,0,{}}};'
  expect(errorsOf(text)).toMatchObject([{ rule: 'init-several-sequences' }])
  expect(sent(readInitCode(text, { names: ['b'] }).on)).toBe('B0 02, 11')
  expect(() => readInitCode(text, { names: ['c'] })).toThrow('no table or function "c"')
})

test('UTF-16 and comments in a legacy code page change nothing', () => {
  const text = FORMS['one call for each command']!
  const gbk = Buffer.concat([Buffer.from('// '), Buffer.from([0xb3, 0xf5, 0x95, 0x5c]), Buffer.from(`\r\n${text}`)])
  for (const bytes of [Buffer.from(`\ufeff${text}`, 'utf16le'), gbk])
    expect(sent(readInitCode(bytes).on)).toBe('B9 F1 12, 11, 120 ms, 29')
})

test('damaged code gives a result or an error of our own', () => {
  const damage = fc.tuple(
    fc.constantFrom(DRIVER, ...Object.values(FORMS)),
    fc.nat(),
    fc.nat(6),
    fc.constantFrom(...'(){}[],;=#"\n 0x', ''),
  )
  fc.assert(
    fc.property(damage, ([text, place, cut, insert]) => {
      const at = place % text.length
      try {
        expect(sent(readInitCode(text.slice(0, at) + insert + text.slice(at + cut)).on)).not.toMatch(/NaN|-/)
      } catch (error) {
        if (!(error instanceof PanelkitError)) throw error
      }
    }),
    { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
  )
})

describe('what the reader assumes or leaves out is said', () => {
  const messages = (text: string) =>
    readInitCodeAlone(text, 'init.c')
      .readings[0].findings.map(({ message }) => message)
      .join('\n')
  const code = (name: string) => `${name}(0xB0,0x01);\n${name}(0x11);\nmdelay(120);\n${name}(0x29);`

  test('the kind of packet', () => {
    expect(messages(code('GENW'))).toMatch(/line 1: nothing says whether .* DCS or generic/)
    for (const name of ['dcs_write', 'generic_write', 'spi_write'])
      expect(messages(code(name))).not.toContain('DCS or generic')
  })

  test('a reset whose levels have names', () => {
    expect(messages(`RESET=L;\nmdelay(5);\nRESET=H;\n${code('put')}`)).toContain('left out: RESET (line 1, 3)')
  })

  test('no wait after a sleep out that is padded with a zero', () => {
    expect(messages('B0 01\n11 00\n29 00')).toContain('no wait follows 11')
    expect(messages('FF 98 81 03\n11 00\n12 00\nFF 98 81 00\n11 00\ndelay 120\n29 00')).not.toContain('no wait follows')
  })
})

test('calls whose second argument is always 0 or 1 get a warning, since that may be a value', () => {
  const pairs = ['35,0', '36,0', 'B0,1', 'B1,1', 'B2,0', 'B3,1', '11,0', '29,0'].map((pair) => `w(0x${pair});`)
  expect(readInitCode(pairs.join('\n')).findings).toContainEqual(
    expect.objectContaining({ severity: 'warning', message: expect.stringContaining('where argument 2 is 0') }),
  )
})

test('a reset pin may be spelt in two ways', () => {
  const text = 'LCD_Reset_Low(); delay(10); LCD_RESET_HIGH(); delay(20); send(0x11); delay(120); send(0x29);'
  expect(readInitCode(text).reset).toEqual([{ assert: 10 }, { release: 20 }])
})

test('bytes in comments do not make a file init code', () => {
  expect(looksLikeInitCode(`${'# order (0x5), polarity (0x1)\n'.repeat(3)}dpi_group=2\ndpi_mode=87\n`)).toBe(false)
})

test('the first argument may name the kind of packet', () => {
  const { on } = readInitCode('Send(Gen,0xB0,0x21,0x07); Send(Gen,0xB1,0x44); Send(DCS,0xB2,0x55); Send(DCS,0x11);')
  expect(on).toEqual([{ generic: 'B0 21 07' }, { generic: 'B1 44' }, { dcs: 'B2 55' }, { dcs: 'exit_sleep_mode' }])
})

test('ESP-IDF code that was not run is told what it would need', () => {
  const text = `#include "lcd.h"\nvoid wake(void) { esp_lcd_panel_io_tx_param(io, 0x11, NULL, 0); }\nvoid start(void) { wake(); }`
  expect(readInitCode(text).findings[0].message).toContain('only through a constructor')
})

test("functions that differ in a chip's number are no family of writes", () => {
  const text = 'adv7511_w1(0x20,0x01); adv7533_w1(0x22,0x05); send(0xB0,0x21); send(0x11); delay_ms(120); send(0x29);'
  expect(errorsOf(text)).toMatchObject([{ rule: 'init-unknown-call' }, { rule: 'init-unknown-call' }])
})
