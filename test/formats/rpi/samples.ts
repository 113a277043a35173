// Whole files in the forms that people post.
export const TIMING = '800 0 40 128 88 600 0 1 4 23 0 0 0 60 0 40000000 1'

export const DPI = `dtoverlay=vc4-kms-dpi-generic
dtparam=clock-frequency=40000000,rgb888
dtparam=hactive=800,hfp=40,hsync=128,hbp=88
dtparam=vactive=600,vfp=1,vsync=4,vbp=23
dtparam=width-mm=162,height-mm=122
`

export const DSI = `dtoverlay=vc4-kms-dsi-generic
dtparam=clock-frequency=40000000,three-lane,rgb666p
dtparam=hactive=800,hfp=40,hsync=128,hbp=88
dtparam=vactive=600,vfp=1,vsync=4,vbp=23
dtparam=width-mm=162,height-mm=122
dtparam=dsi0
`

export const DBI = `dtoverlay=mipi-dbi-spi,spi1-2
dtparam=compatible=acme-tft\\0panel-mipi-dbi-spi
dtparam=speed=8000000,cpol,cpha,write-only
dtparam=width=16,height=8,x-offset=260,y-offset=20
dtparam=clock-frequency=9000000
dtparam=width-mm=22,height-mm=11
dtparam=reset-gpio=25,dc-gpio=24
dtparam=backlight-pwm
dtparam=backlight-pwm-gpio=12
`

export const STOCK = `dtparam=audio=on
camera_auto_detect=1
dtoverlay=vc4-kms-v3d
max_framebuffers=2
arm_64bit=1
[cm4]
otg_mode=1
[cm5]
dtoverlay=dwc2,dr_mode=host
[all]
`

export const CONFIGS = {
  dpi: `${STOCK}${DPI}dtparam=hsync-invert,vsync-invert,de-invert,pixclk-invert,interlaced,rgb-order=bgr
dtparam=backlight-gpio=44,rotate=90,hsync_invert
gpio=18=op,dh
dtoverlay=acme-touch
`,
  dsi: `${DSI}dtparam=rotate=90\n`,
  dbi: DBI,
  filters: `${DPI.replace('hfp=40,', '')}[pi4]\ndtparam=hfp=30\n[pi5]\ndtparam=hfp=50\nlcd_rotate=2\n[all]\n`,
  firmware: `dtoverlay=dpi24
overscan_left=0
framebuffer_width=800
enable_dpi_lcd=1
display_default_lcd=1
dpi_group=2
dpi_mode=87
dpi_output_format=0x6f005
dpi_timings=${TIMING}
hdmi_group=1
hdmi_mode=16
hdmi_cvt=1024 600 60
display_lcd_rotate=1
dtparam=zebra=1
`,
  number: 'hdmi_force_hotplug=1\nhdmi_group=2\nhdmi_mode=9\nhdmi_group:1=1\nhdmi_mode:1=4\nhdmi_pixel_encoding=2\n',
}
