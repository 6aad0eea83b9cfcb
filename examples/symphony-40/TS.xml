<?xml version="1.0" encoding="UTF-8"?>
<!-- A model-labelled time-span tree of score.musicxml, not an expert's analysis. -->
<tstree>
  <ts timespan="31.0" leftend="0.0" rightend="31.0">
    <head><chord duration="1.0" velocity="90"><note id="P1-8-1"/></chord></head>
    <primary><ts timespan="15.0" leftend="16.0" rightend="31.0">
      <head><chord duration="1.0" velocity="90"><note id="P1-8-1"/></chord></head>
      <primary><ts timespan="7.0" leftend="24.0" rightend="31.0">
        <head><chord duration="1.0" velocity="90"><note id="P1-8-1"/></chord></head>
        <primary><ts timespan="3.0" leftend="28.0" rightend="31.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-8-1"/></chord></head>
          <primary><ts timespan="2.0" leftend="28.0" rightend="30.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-8-1"/></chord></head>
            <primary><ts timespan="1.0" leftend="29.0" rightend="30.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-8-1"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="28.0" rightend="29.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-7-5"/></chord></head>
              <primary><ts timespan="0.5" leftend="28.0" rightend="28.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-7-5"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="28.5" rightend="29.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-7-6"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="1.0" leftend="30.0" rightend="31.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-8-2"/></chord></head>
          </ts></secondary>
        </ts></primary>
        <secondary><ts timespan="4.0" leftend="24.0" rightend="28.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-7-1"/></chord></head>
          <primary><ts timespan="2.0" leftend="24.0" rightend="26.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-7-1"/></chord></head>
            <primary><ts timespan="1.0" leftend="25.0" rightend="26.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-7-1"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="24.0" rightend="25.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-6-4"/></chord></head>
              <primary><ts timespan="0.5" leftend="24.0" rightend="24.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-6-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="24.5" rightend="25.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-6-5"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="2.0" leftend="26.0" rightend="28.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-7-4"/></chord></head>
            <primary><ts timespan="1.0" leftend="27.0" rightend="28.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-7-4"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="26.0" rightend="27.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-7-2"/></chord></head>
              <primary><ts timespan="0.5" leftend="26.0" rightend="26.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-7-2"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="26.5" rightend="27.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-7-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></secondary>
      </ts></primary>
      <secondary><ts timespan="7.0" leftend="16.0" rightend="23.0">
        <head><chord duration="1.0" velocity="90"><note id="P1-5-1"/></chord></head>
        <primary><ts timespan="4.0" leftend="16.0" rightend="20.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-5-1"/></chord></head>
          <primary><ts timespan="2.0" leftend="16.0" rightend="18.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-5-1"/></chord></head>
            <primary><ts timespan="1.0" leftend="17.0" rightend="18.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-5-1"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="16.0" rightend="17.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-4-5"/></chord></head>
              <primary><ts timespan="0.5" leftend="16.5" rightend="17.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-4-5"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="16.0" rightend="16.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-4-4"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="2.0" leftend="18.0" rightend="20.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-5-4"/></chord></head>
            <primary><ts timespan="1.0" leftend="19.0" rightend="20.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-5-4"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="18.0" rightend="19.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-5-3"/></chord></head>
              <primary><ts timespan="0.5" leftend="18.5" rightend="19.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-5-3"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="18.0" rightend="18.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-5-2"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></primary>
        <secondary><ts timespan="3.0" leftend="20.0" rightend="23.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-6-1"/></chord></head>
          <primary><ts timespan="2.0" leftend="20.0" rightend="22.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-6-1"/></chord></head>
            <primary><ts timespan="1.0" leftend="21.0" rightend="22.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-6-1"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="20.0" rightend="21.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-5-6"/></chord></head>
              <primary><ts timespan="0.5" leftend="20.5" rightend="21.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-5-6"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="20.0" rightend="20.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-5-5"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="1.0" leftend="22.0" rightend="23.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-6-2"/></chord></head>
          </ts></secondary>
        </ts></secondary>
      </ts></secondary>
    </ts></primary>
    <secondary><ts timespan="15.0" leftend="0.0" rightend="15.0">
      <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
      <primary><ts timespan="7.0" leftend="0.0" rightend="7.0">
        <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
        <primary><ts timespan="4.0" leftend="0.0" rightend="4.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
          <primary><ts timespan="2.0" leftend="0.0" rightend="2.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
            <primary><ts timespan="1.0" leftend="1.0" rightend="2.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="0.0" rightend="1.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-0-2"/></chord></head>
              <primary><ts timespan="0.5" leftend="0.5" rightend="1.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-0-2"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="0.0" rightend="0.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-0-1"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="2.0" leftend="2.0" rightend="4.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-1-4"/></chord></head>
            <primary><ts timespan="1.0" leftend="3.0" rightend="4.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-1-4"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="2.0" rightend="3.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-1-3"/></chord></head>
              <primary><ts timespan="0.5" leftend="2.5" rightend="3.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-1-3"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="2.0" rightend="2.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-1-2"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></primary>
        <secondary><ts timespan="3.0" leftend="4.0" rightend="7.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-2-1"/></chord></head>
          <primary><ts timespan="2.0" leftend="4.0" rightend="6.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-2-1"/></chord></head>
            <primary><ts timespan="1.0" leftend="5.0" rightend="6.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-2-1"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="4.0" rightend="5.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-1-6"/></chord></head>
              <primary><ts timespan="0.5" leftend="4.5" rightend="5.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-1-6"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="4.0" rightend="4.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-1-5"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="1.0" leftend="6.0" rightend="7.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-2-2"/></chord></head>
          </ts></secondary>
        </ts></secondary>
      </ts></primary>
      <secondary><ts timespan="7.0" leftend="8.0" rightend="15.0">
        <head><chord duration="1.0" velocity="90"><note id="P1-4-1"/></chord></head>
        <primary><ts timespan="3.0" leftend="12.0" rightend="15.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-4-1"/></chord></head>
          <primary><ts timespan="2.0" leftend="12.0" rightend="14.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-4-1"/></chord></head>
            <primary><ts timespan="1.0" leftend="13.0" rightend="14.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-4-1"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="12.0" rightend="13.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-3-5"/></chord></head>
              <primary><ts timespan="0.5" leftend="12.0" rightend="12.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-3-5"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="12.5" rightend="13.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-3-6"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="1.0" leftend="14.0" rightend="15.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-4-2"/></chord></head>
          </ts></secondary>
        </ts></primary>
        <secondary><ts timespan="4.0" leftend="8.0" rightend="12.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-3-1"/></chord></head>
          <primary><ts timespan="2.0" leftend="8.0" rightend="10.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-3-1"/></chord></head>
            <primary><ts timespan="1.0" leftend="9.0" rightend="10.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-3-1"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="8.0" rightend="9.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-2-4"/></chord></head>
              <primary><ts timespan="0.5" leftend="8.0" rightend="8.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-2-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="8.5" rightend="9.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-2-5"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="2.0" leftend="10.0" rightend="12.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-3-4"/></chord></head>
            <primary><ts timespan="1.0" leftend="11.0" rightend="12.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-3-4"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="1.0" leftend="10.0" rightend="11.0">
              <head><chord duration="0.5" velocity="90"><note id="P1-3-2"/></chord></head>
              <primary><ts timespan="0.5" leftend="10.0" rightend="10.5">
                <head><chord duration="0.5" velocity="90"><note id="P1-3-2"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="10.5" rightend="11.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-3-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></secondary>
      </ts></secondary>
    </ts></secondary>
  </ts>
</tstree>
