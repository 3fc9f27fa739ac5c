_svd: STM32F40x.svd

TIM[2-5]:
  SR:
    _modify:
      "*F":
        modifiedWriteValues: zeroToClear
