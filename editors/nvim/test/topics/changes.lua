-- Tests that the server has the buffer's text, whatever the edits.
local harness = require('test.harness')
local user = require('test.user')
local test, equal = harness.test, harness.equal

-- Each `@` stands for a random line, and each `#` for a random number.
local EDITS = {
  '@delete',
  '@;+3delete',
  '$delete',
  '%delete',
  '@copy @',
  '@move @',
  '@join',
  '@put =[\'# 0\', \'# -# 0\']',
  '0put =range(#, 40)',
  '$put =range(#, 40)',
  '@normal! A #',
  '@normal! O# 0',
  '$normal! o# 0',
  '@substitute/ /\\r/',
  '%substitute/1/11/',
  'global/#/delete',
  'global/#/normal! yyp',
  'global/#/move 0',
  'call setline(1, ["#", "-# 0"])',
  'call nvim_buf_set_lines(0, 0, -1, v:false, ["# 0"])',
  'sort',
  'undo',
  'undo',
  'redo',
}

---Returns the place and the length of every token that the server sees.
---@return integer[]
local function tokens()
  local client = assert(vim.lsp.get_clients({ bufnr = 0 })[1])
  local everything = { start = { line = 0, character = 0 }, ['end'] = { line = 1e6, character = 0 } }
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, range = everything }
  local reply = client:request_sync('textDocument/semanticTokens/range', params, harness.PATIENCE_MS)
  return assert(reply).result.data
end

for _, options in ipairs({ 'fileformat=unix', 'fileformat=dos', 'fileformat=mac', 'noendofline' }) do
  test('random edits leave the server with the text that it gets by reopening, with ' .. options, function()
    user.open('random.cnf', user.RING)
    user.await_verdict('sat')
    vim.cmd('setlocal ' .. options)
    require('tierce.edits').reopen(vim.api.nvim_get_current_buf())
    for _ = 1, 150 do
      local done = {}
      for step = 1, math.random(8) do
        done[step] = assert(EDITS[math.random(#EDITS)]):gsub('[@#]', function(mark)
          return tostring(math.random(mark == '@' and vim.fn.line('$') or 20))
        end)
        -- Setting 'undolevels' ends the block that one undo takes back.
        vim.cmd('silent! ' .. done[step])
        vim.cmd('let &undolevels = &undolevels')
        if math.random(4) == 1 then
          tokens()
        end
      end
      local followed = tokens()
      require('tierce.edits').reopen(vim.api.nvim_get_current_buf())
      equal({ done, followed }, { done, tokens() })
    end
    -- Some edits fail, as one past the last line does.
    vim.v.errmsg = ''
  end)
end

test('a formula is followed under a new name', function()
  user.open('old.cnf', user.CONFLICT)
  user.await_verdict('unsat')
  vim.cmd('silent call setline(7, "3 0") | silent saveas new.cnf')
  user.await_verdict('sat')
  vim.cmd('silent call setline(7, "-3 0") | silent write')
  user.await_verdict('unsat')
  vim.fn.writefile(user.RING, 'new.cnf')
  user.await_verdict_on_line(1, user.RING[1], 'sat')
end)

test('an edit under a name that is never written is not lost', function()
  user.open('first.cnf', user.CONFLICT)
  user.await_verdict('unsat')
  vim.cmd('silent file second.cnf | call setline(7, "3 0")')
  user.await_verdict('sat')
  vim.cmd('silent file first.cnf | call setline(1, "c 1 tap")')
  user.await_verdict('sat')
end)

test('an edit under a name that no event has announced is not lost', function()
  user.open('quiet.cnf', { 'p cnf 2 3', '1 0', '1 0', '2 0', 'c', 'c', 'c', 'c', 'c', 'c' })
  user.await_verdict('sat')
  vim.cmd('silent noautocmd file other.cnf')
  vim.fn.setline(3, '-1 0')
  user.await_verdict('unsat')
  vim.cmd('silent noautocmd file quiet.cnf')
  vim.fn.setline(10, 'c end')
  user.await_verdict('unsat')
  vim.fn.setline(2, '2 0')
  user.await_verdict('sat')
end)

for _, options in ipairs({ 'fileformat=mac', 'fileformat=dos', 'noendofline' }) do
  test('edits are followed when no event has announced ' .. options, function()
    user.open('quiet.cnf', { 'p cnf 2 3', '1 0', '-2 0', '-1 0', 'c', 'c', 'c', 'c', 'c', 'c' })
    user.await_verdict('unsat')
    vim.cmd('noautocmd setlocal ' .. options)
    for _, edit in ipairs({ { 3, '2 0', 'unsat' }, { 10, 'c end', 'unsat' }, { 4, '1 2 0', 'sat' } }) do
      vim.fn.setline(edit[1], edit[2])
      user.await_verdict(edit[3])
    end
  end)
end

harness.finish()
