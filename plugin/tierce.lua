-- Makes this repository a Neovim plug-in, so that a plug-in manager can install it from its git URL.
local here = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')
local plugin = here .. '/editors/nvim'

vim.opt.runtimepath:append(plugin)
vim.cmd.source({ plugin .. '/plugin/tierce.lua', magic = { file = false } })
